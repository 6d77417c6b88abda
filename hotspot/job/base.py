"""What every table of the job file has in common."""

from pydantic import BaseModel, ConfigDict


class Keys(BaseModel):
    """Each field has a description: the job reference is checked against it."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
