"""Slices: a slice is all of a language's words of one length, held without listing them."""
