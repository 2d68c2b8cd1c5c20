from .algorithms.catalogue import *
from .model.instance import Instance
from .model.errors import InputError
from .model.table10 import random_instance
from .model.weber import weber
from .model.steps import Step, Event


def read(p):
    import json

    d = json.loads(p.read_text())
    d.pop("format")
    return Instance(**d)
