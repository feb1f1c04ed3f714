"""Compares two public APIs, as rustdoc's JSON and `cargo metadata` describe them.

An API is flattened to a set of facts that users may rely on. Each old fact must still hold. A
signature must stay as it is, so even one that is only made more general is reported.

    api.py items OLD.json NEW.json
    api.py manifest PACKAGE OLD.json NEW.json [DEPENDENCY_IN_THE_API...]
"""

import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = Any

# rustdoc lists these auto traits, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"core::Freeze", "core::UnsafeUnpin"}


def variant(node: Json) -> tuple[str, Json]:
    """The tag and the content of one of rustdoc's enums."""
    tag, content = (node, None) if isinstance(node, str) else next(iter(node.items()))
    return tag, content


class Api:
    def __init__(self, crate: Json, preferred: Iterable[str] = ()) -> None:
        """An item with several paths is named by a `preferred` one, where it has one."""
        self.crate = crate
        root = self.item(crate["root"])
        self.exports = dict(self.walk(root, root["name"], ()))
        known = set(preferred)
        ranked = sorted(self.exports, key=lambda path: (path not in known, len(path), path))
        self.names = {self.exports[path]: path for path in reversed(ranked)}

    def item(self, key: int) -> Json:
        return self.crate["index"].get(str(key))

    def walk(self, module: Json, prefix: str, above: tuple[int, ...]) -> Iterator[tuple[str, int]]:
        """Each public path, with its item."""
        if module["id"] in above:
            return
        above = (*above, module["id"])
        for key in module["inner"]["module"]["items"]:
            name, (kind, inner) = self.item(key)["name"], variant(self.item(key)["inner"])
            if kind == "use":
                name, key = inner["name"], inner["id"]
            target = self.item(key)
            is_module = target is not None and "module" in target["inner"]
            if kind == "use" and inner["is_glob"] and is_module:
                yield from self.walk(target, prefix, above)
                continue
            yield f"{prefix}::{name}", key
            if is_module:
                yield from self.walk(target, f"{prefix}::{name}", above)

    def name(self, key: int) -> str:
        """Where an item is defined is private, so another crate's goes by its crate and name."""
        summary = self.crate["paths"].get(str(key), {"path": ["?"]})["path"]
        if self.item(key) is not None and key in self.names:
            return self.names[key]
        return "::".join(summary[:1] + summary[1:][-1:])

    def text(self, node: Json) -> str:
        """A type, a bound or generics, with no ids."""
        if isinstance(node, list):
            return ", ".join(map(self.text, node))
        if not isinstance(node, dict):
            return str(node)
        if "id" in node and "path" in node:
            arguments = self.text(node["args"] or [])
            return self.name(node["id"]) + (f"<{arguments}>" if arguments else "")
        plain = {"resolved_path", "primitive", "generic", "type", "angle_bracketed", "args"}
        parts = ((key, self.text(value)) for key, value in node.items() if value)
        return " ".join(text if key in plain else f"{key}({text})" for key, text in parts if text)

    def facts(self) -> set[str]:
        return {fact for path, key in self.exports.items() for fact in self.describe(path, key)}

    def describe(self, path: str, key: int) -> Iterator[str]:
        item = self.item(key)
        if item is None:
            yield f"{path} is {self.name(key)}"
            return
        kind, inner = variant(item["inner"])
        yield f"{kind} {path}"
        is_open = "non_exhaustive" in item["attrs"]
        if kind in ("struct", "enum", "trait", "type_alias", "function"):
            yield f"{path} has the generics <{self.text(inner['generics'])}>"
        if kind == "function":
            signature, header = inner["sig"], inner["header"]
            inputs = self.text([argument for _, argument in signature["inputs"]])
            marks = [mark for mark in ("async", "unsafe") if header[f"is_{mark}"]]
            yield " ".join([*marks, f"fn {path}({inputs}) -> {self.text(signature['output'])}"])
            if header["is_const"]:
                yield f"{path} is const"
        elif kind in ("constant", "static", "assoc_const", "assoc_type", "type_alias"):
            yield f"{path}: {self.text(inner['type'])}"
        elif kind == "struct_field":
            yield f"{path}: {self.text(inner)}"
        elif kind in ("struct", "variant"):
            yield from self.fields(path, inner["kind"], is_open)
        elif kind == "enum":
            yield from self.variants(path, inner, is_open)
        elif kind == "trait":
            yield from self.trait(path, inner)
        if kind in ("struct", "enum"):
            for block in inner["impls"]:
                yield from self.implementation(path, self.item(block)["inner"]["impl"])

    def members(self, path: str, keys: Iterable[int]) -> Iterator[str]:
        for key in keys:
            yield from self.describe(f"{path}::{self.item(key)['name']}", key)

    def fields(self, path: str, shape: Json, is_open: bool) -> Iterator[str]:
        kind, inner = variant(shape)
        keys = inner["fields"] if isinstance(inner, dict) else inner or []
        public = [key for key in keys if key is not None]
        yield from self.members(path, public)
        hides = public != keys or (isinstance(inner, dict) and inner["has_stripped_fields"])
        if not (is_open or hides):
            names = sorted(self.item(key)["name"] for key in public)
            yield f"{path} is built from just the {kind} fields {names}"

    def variants(self, path: str, enum: Json, is_open: bool) -> Iterator[str]:
        yield from self.members(path, enum["variants"])
        variants = [self.item(key) for key in enum["variants"]]
        if not (is_open or enum["has_stripped_variants"]):
            yield f"{path} has just the variants {sorted(each['name'] for each in variants)}"
        if all(each["inner"]["variant"]["kind"] == "plain" for each in variants):
            value = -1
            for each in variants:
                given = each["inner"]["variant"]["discriminant"]
                value = int(given["value"]) if given else value + 1
                yield f"{path}::{each['name']} casts to {value}"

    def trait(self, path: str, trait: Json) -> Iterator[str]:
        def is_required(item: Json) -> bool:
            kind, inner = variant(item["inner"])
            return not inner[{"function": "has_body", "assoc_const": "value"}.get(kind, "type")]

        yield from self.members(path, trait["items"])
        names = sorted(item["name"] for item in map(self.item, trait["items"]) if is_required(item))
        yield f"{path}: [{self.text(trait['bounds'])}] requires just {names}"
        if trait["is_dyn_compatible"]:
            yield f"{path} can be dyn"
        for block in trait["implementations"]:
            yield from self.implementation(path, self.item(block)["inner"]["impl"])

    def implementation(self, path: str, block: Json) -> Iterator[str]:
        generics, subject = self.text(block["generics"]), self.text(block["for"])
        if block["trait"] is None:
            within = f"impl<{generics}> {subject}: " if generics else ""
            yield from (within + fact for fact in self.members(path, block["items"]))
            return
        trait = self.text(block["trait"])
        if not (block["blanket_impl"] or block["is_negative"] or trait in UNSTABLE_TRAITS):
            head = f"impl<{generics}> {trait} for {subject}"
            yield head
            types = [key for key in block["items"] if "assoc_type" in self.item(key)["inner"]]
            yield from self.members(head, types)


def broken_items(old_crate: Json, new_crate: Json) -> list[str]:
    old = Api(old_crate)
    facts = old.facts()
    if not facts:
        raise ValueError("the old API is empty")
    return sorted(facts - Api(new_crate, old.names.values()).facts())


def manifest_facts(metadata: Json, name: str, exposed: list[str]) -> set[str]:
    package = next(each for each in metadata["packages"] if each["name"] == name)
    features = package["features"]

    def enabled(feature: str) -> set[str]:
        return {feature}.union(*(enabled(each) for each in features[feature] if each in features))

    facts = {f"the feature {one} enables {other}" for one in features for other in enabled(one)}
    for dependency in package["dependencies"]:
        if dependency["kind"] is None and (dependency["rename"] or dependency["name"]) in exposed:
            numbers = dependency["req"].lstrip("^").split(".")
            series = ".".join(numbers[: 2 if numbers[0] == "0" else 1])
            facts.add(f"{dependency['name']} is version {series}")
    return facts | {f"it builds on Rust {package['rust_version']}"}


def main(arguments: list[str]) -> int:
    def load(path: str) -> Json:
        return json.loads(Path(path).read_text(encoding="utf-8"))

    match arguments:
        case ["items", old, new]:
            broken = broken_items(load(old), load(new))
        case ["manifest", name, old, new, *exposed]:
            before, after = (manifest_facts(load(path), name, exposed) for path in (old, new))
            broken = sorted(before - after)
        case _:
            print(__doc__, file=sys.stderr)
            return 2
    for fact in broken:
        print(f"No longer true: {fact}", file=sys.stderr)
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
