"""Every constacyclic code over Z_{p^s} + uZ_{p^s}, with duals, self-dual codes and exact distances.

>>> Family(8, 14, 3).count(self_dual=True)
10087
"""

from ._code import Code
from ._family import Family
from ._rows import Rows, read

__all__ = ["Code", "Family", "Rows", "read"]
