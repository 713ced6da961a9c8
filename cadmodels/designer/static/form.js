/** An element with properties and children. Strings among the children stay text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function control(field) {
  if (field.type === "choice") return element("select", {}, ...field.choices.map((choice) => new Option(choice)));
  if (field.type === "switch") return element("input", { type: "checkbox" });
  if (field.type === "table") return element("textarea", { rows: 2, placeholder: "angle; lift, a row on each line" });
  const placeholder = field.default || (field.required ? "required" : "auto");
  return element("input", { placeholder, inputMode: field.type === "text" ? "text" : "decimal", spellcheck: false });
}

/** The next value up or down, in the last digit that was typed. Keeps a decimal comma. */
function stepped(text, direction) {
  const match = /^(-?\d+)(?:([.,])(\d+))?$/.exec(text.trim());
  if (!match) return text;
  const digits = match[3]?.length ?? 0;
  const value = Number(text.replace(",", ".")) + direction * 10 ** -digits;
  return value.toFixed(digits).replace(".", match[2] ?? ".");
}

/** The parameter form of one kind at a time, built from the fields that the server describes. */
export class Form {
  constructor(root, onChange) {
    this.root = root;
    this.rows = new Map();
    root.addEventListener("submit", (event) => event.preventDefault());
    root.addEventListener("input", ({ target }) => {
      const other = this.rows.get(this.rows.get(target.name).field.alternative);
      if (other && target.value) other.input.value = "";
      this.lastEdited = target.name;
      onChange();
    });
    root.addEventListener("focusin", ({ target }) => {
      this.help.textContent = this.rows.get(target.name)?.field.about ?? "";
    });
    root.addEventListener("keydown", (event) => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      const input = event.target;
      if (!direction || input.inputMode !== "decimal") return;
      event.preventDefault();
      const next = stepped(input.value || input.placeholder, direction);
      if (next === input.placeholder && !input.value) return;
      input.value = next;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  show(fields, values) {
    const groups = new Map();
    this.rows.clear();
    for (const field of fields) {
      const input = Object.assign(control(field), { id: `field-${field.name}`, name: field.name, title: field.about });
      const value = values[field.name] ?? "";
      if (field.type === "switch") input.checked = (value || field.default) === "true";
      else input.value = field.type === "choice" ? value || field.default : value;
      const message = element("p", { id: `fault-${field.name}` });
      input.setAttribute("aria-describedby", message.id);
      const label = element("label", { htmlFor: input.id, title: field.about }, field.name.replaceAll("_", " "));
      const unit = element("span", { className: "unit" }, field.unit);
      const row = element("div", { className: "field" }, label, input, unit, message);
      if (!groups.has(field.group)) groups.set(field.group, element("details", { open: true }, element("summary", {}, field.group)));
      groups.get(field.group).append(row);
      this.rows.set(field.name, { field, input, row, message });
    }
    this.help = element("p", { id: "help" }, "A value may have a unit or a decimal comma. Up and Down step it.");
    this.root.replaceChildren(...groups.values(), this.help);
    this.root.scrollTop = 0;
  }

  get values() {
    const text = ({ field, input }) => (field.type === "switch" ? String(input.checked) : input.value);
    return Object.fromEntries([...this.rows].map(([name, row]) => [name, text(row)]).filter(([, value]) => value.trim()));
  }

  /** Mark the fields of each fault, and put its message under the one that is being edited. */
  mark(faults) {
    for (const { input, row, message } of this.rows.values()) {
      row.className = "field";
      input.removeAttribute("aria-invalid");
      message.textContent = "";
    }
    for (const fault of faults) {
      const rows = fault.parameters.map((name) => this.rows.get(name)).filter(Boolean);
      const failed = fault.status === "fail";
      for (const { input, row } of failed ? rows : rows.slice(0, 1)) {
        if (failed) input.setAttribute("aria-invalid", "true");
        if (!row.classList.contains("fail")) row.className = `field ${fault.status}`;
      }
      const nearest = rows.find(({ field }) => field.name === this.lastEdited) ?? rows[0];
      if (failed && nearest && !nearest.message.textContent) {
        nearest.message.textContent = fault.message;
        nearest.row.parentElement.open = true;
      }
    }
  }
}
