"""How parts are held: bores, keyways and splines inside; a rim and a bolt circle outside."""
