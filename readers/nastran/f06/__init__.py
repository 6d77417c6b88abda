"""Printed output: the f06 of MSC, NX and MYSTRAN."""
