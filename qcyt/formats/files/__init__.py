"""What all formats share: decoding, safe text, and writing whole files."""
