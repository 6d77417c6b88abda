"""The window, and pictures of the same views. The only package that imports PyVista."""
