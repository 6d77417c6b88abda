"""Result files in, a shell model and stresses on demand out. Imports nothing from hotspot."""
