"""Carry the list of kernels from a rehearsal to the nodes, so that none compiles in flight."""

import ctypes
import importlib
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from numba.extending import is_jitted

Kernels = list[tuple[str, str, list[Any]]]  # module, name and signatures
_MADV_DONTNEED = 4


def compiled_kernels() -> Kernels:
    """Every kernel of ours that this process has called."""
    return [
        (module_name, name, list(value.signatures))
        for module_name, module in list(sys.modules.items())
        if module_name.startswith("gnc_nodes.")
        for name, value in vars(module).items()
        if is_jitted(value) and value.__module__ == module_name and value.signatures
    ]


def imported_modules() -> list[str]:
    return [name for name in sys.modules if name.startswith("gnc_nodes.")]


def load_kernels(kernels: Kernels, modules: Sequence[str], packages: Sequence[str]) -> None:
    """Import the `modules` that are in `packages`, and load every kernel that is then at hand."""
    for module_name in modules:
        if module_name.split(".")[1] in packages:
            importlib.import_module(module_name)
    for module_name, name, signatures in kernels:
        if module := sys.modules.get(module_name):
            for signature in signatures:
                getattr(module, name).compile(signature)


def release_compiler() -> None:
    """Hand back the 70 MB of LLVM's code that loading kernels has touched, and running them won't.

    Only pages that are still as in the library's file go, so they come back if they are needed.
    """
    if sys.platform != "linux":
        return
    libc = ctypes.CDLL(None)
    for mapping in re.split(r"\n(?=[0-9a-f]+-)", Path("/proc/self/smaps").read_text()):
        if "libllvmlite" in mapping and re.search(r"^Anonymous: +0 kB", mapping, re.MULTILINE):
            span, rights = mapping.split()[:2]
            start, end = (int(address, 16) for address in span.split("-"))
            if "w" not in rights:
                libc.madvise(ctypes.c_void_p(start), ctypes.c_size_t(end - start), _MADV_DONTNEED)
