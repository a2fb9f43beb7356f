"""All the words of one length, held without listing them."""
