"""Reads a device-tree blob, and what it says of its panels, with none of panelctl's code."""

import struct
from dataclasses import dataclass, field


@dataclass(eq=False)
class Node:
    path: str
    parent: "Node"
    values: dict = field(default_factory=dict)
    children: dict = field(default_factory=dict)

    @property
    def name(self):
        return self.path.rpartition("/")[2]

    def cells(self, name):
        value = self.values.get(name, b"")
        return struct.unpack(f">{len(value) // 4}I", value)

    def strings(self, name):
        return self.values.get(name, b"").decode().split("\0")[:-1]

    def above(self):
        """This node and all up to the root."""
        return [self] + (self.parent.above() if self.parent else [])

    def below(self):
        return [self] + [node for child in self.children.values() for node in child.below()]

    def enabled(self):
        return all(node.strings("status") in ([], ["okay"], ["ok"]) for node in self.above())

    def device(self):
        """The node that an endpoint belongs to."""
        node = self.parent.parent
        return node.parent if node.name.endswith("ports") else node


class Tree:
    def __init__(self, path):
        data = path.read_bytes()
        magic, _, at, names, reserved, _, _, self.boot_cpu = struct.unpack_from(">8I", data)
        assert magic == 0xd00dfeed
        self.reserved = data[reserved:at].rstrip(b"\0")
        self.nodes = {}
        node = None
        while (tag := struct.unpack_from(">I", data, at)[0]) != 9:
            at += 4
            if tag == 1:
                name = data[at:data.index(0, at)].decode()
                at += len(name) // 4 * 4 + 4
                node = Node(f"{node.path.rstrip('/')}/{name}" if node else "/", node)
                self.nodes[node.path] = node
                if node.parent:
                    node.parent.children[name] = node
            elif tag == 2:
                node = node.parent
            elif tag == 3:
                size, name = struct.unpack_from(">2I", data, at)
                name = data[names + name:data.index(0, names + name)].decode()
                node.values[name] = data[at + 8:at + 8 + size]
                at += 8 + (size + 3) // 4 * 4
        self.phandles = {node.cells("phandle")[0]: node for node in self.nodes.values()
                         if "phandle" in node.values}

    def follow(self, node, name):
        return self.phandles.get(node.cells(name)[0]) if node and node.cells(name) else None

    def remotes(self, device):
        """The endpoints that a device's own endpoints lead to."""
        return [self.follow(node, "remote-endpoint") for node in device.below()
                if "remote-endpoint" in node.values and node.device() is device]
