"""The hashes that name things in a dataset. Stored runs depend on these recipes."""

import hashlib
import json
from typing import Any


def canonical(value: Any) -> str:
    """JSON that does not depend on the order of keys, or on writing 10 or 10.0."""
    return json.dumps(_plain(value), sort_keys=True, ensure_ascii=False)


def digest(*values: Any) -> str:
    return hashlib.sha256(canonical(values).encode()).hexdigest()[:16]


def run_id(instance_id: str, variant_id: str, seed: int) -> str:
    return hashlib.sha256(f"{instance_id} {variant_id} {seed}".encode()).hexdigest()[:20]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
