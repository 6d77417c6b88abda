"""Hull-like grillages with an invented stress field, in every format that is timed. No solver wrote them."""
