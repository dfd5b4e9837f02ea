"""Makes functions of arrays from models that want tensors, or that have only `predict`."""

from __future__ import annotations

import inspect
import sys
from typing import Any, Callable

from ._forms import signature_of


class Regressor:
    """A model in scikit-learn's manner, with f as its one feature."""

    def __init__(self, model: Any) -> None:
        self.model = model

    def __call__(self, f: Any) -> Any:
        import numpy as np

        return self.model.predict(np.reshape(f, (-1, 1)))


class Network:
    """A PyTorch module. It gets tensors of its own precision, and a first argument `input` or `x` as a column."""

    def __init__(self, model: Any) -> None:
        self.model = model

    @property
    def __signature__(self) -> inspect.Signature:
        return signature_of(self.model.forward)

    def prepare(self) -> None:
        """It is called only in other processes, so the author's own model stays in training mode."""
        self.model.eval()
        self.names = list(self.__signature__.parameters)
        self.weight = next((each for each in self.model.parameters() if each.is_floating_point()), None)

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        import numpy as np

        torch = sys.modules["torch"]
        if not hasattr(self, "names"):
            self.prepare()

        def tensor(value: Any) -> Any:
            if not isinstance(value, np.ndarray):
                return value
            made = torch.tensor(value, device=getattr(self.weight, "device", None))
            return made.to(self.weight.dtype) if self.weight is not None and made.is_floating_point() else made

        if args and self.names[0] in ("input", "x"):
            args = (np.reshape(args[0], (-1, 1)), *args[1:])
        with torch.no_grad():
            answer = self.model(*map(tensor, args), **{name: tensor(each) for name, each in keywords.items()})
        if isinstance(answer, tuple):
            return tuple(each.numpy(force=True) if torch.is_tensor(each) else each for each in answer)
        return answer.numpy(force=True) if torch.is_tensor(answer) else answer


def is_function(value: Any) -> bool:
    return callable(value) or hasattr(value, "predict")


def as_function(model: Any) -> Callable[..., Any]:
    torch = sys.modules.get("torch")
    if torch and isinstance(model, torch.nn.Module):
        return Network(model)
    return model if callable(model) else Regressor(model)
