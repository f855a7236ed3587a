"""Writing an HTML element."""

from functools import lru_cache

from kmlearn.scene.markup import plain_escape

_VOID = ("img", "input")


def classes(always: str, **when: object) -> str:
    """Write a list of classes. Each keyword names one, which is included if its value is true.

    >>> classes("km-row", km_answer=True, km_blanks=False)
    'km-row km-answer'
    """
    return " ".join([always, *(name.replace("_", "-") for name, is_included in when.items() if is_included)])


def tag(element: str, class_names: str = "", /, *content: str, **attributes: object) -> str:
    """Write an element. `content` is HTML already. Attributes are escaped, and left out if None or False.

    >>> tag("input", "km-short", value='"7"', disabled=True, data_key=None)
    '<input class="km-short" value="&quot;7&quot;" disabled>'
    """
    if element in _VOID:
        return _start_tag(element, class_names, **attributes)
    return f"{_remembered_start_tag(element, class_names, **attributes)}{''.join(content)}</{element}>"


def _start_tag(element: str, class_names: str, /, **attributes: object) -> str:
    written = f' class="{plain_escape(class_names)}"' if class_names else ""
    for name, value in attributes.items():
        if value is True:
            written += f" {name.replace('_', '-')}"
        elif value is not None and value is not False:
            written += f' {name.replace("_", "-")}="{plain_escape(str(value))}"'
    return f"<{element}{written}>"


# Nearly every start tag is the same as in the last drawing. An image's or a box's can be large, and is not kept.
_remembered_start_tag = lru_cache(512, typed=True)(_start_tag)
