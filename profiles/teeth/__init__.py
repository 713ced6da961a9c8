"""Gear teeth: what an involute cutter leaves as it rolls on any pitch line."""
