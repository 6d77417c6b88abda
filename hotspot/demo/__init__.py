"""The sample that `hotspot demo` unpacks: a job, and a cargo hold that MYSTRAN solved."""
