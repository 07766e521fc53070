"""What all generated classes stand on. The generator copies it into each package it writes."""
