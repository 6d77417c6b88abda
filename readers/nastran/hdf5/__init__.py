"""MSC Nastran's HDF5 result files."""
