#include "devicetree/graph.hpp"

#include "base/units.hpp"

namespace panelctl {
namespace {

/// The children called `stem`, with or without a unit address. No device has more than a few, and
/// the bound keeps a walk of the graph linear.
std::vector<const TreeNode*> children_named(const TreeNode& node, const std::string& stem) {
    constexpr std::size_t most = 16;
    std::vector<const TreeNode*> found;
    if (const TreeNode* plain = node.child(stem))
        found.push_back(plain);
    for (auto it = node.children.lower_bound(stem + '@');
         it != node.children.end() && it->first.starts_with(stem + '@') && found.size() < most;
         ++it)
        found.push_back(it->second);
    return found;
}

} // namespace

std::vector<const TreeNode*> ports_of(const TreeNode& device) {
    if (lower(device.name) == "ports")
        return {};
    const TreeNode* holder = device.child("ports");
    if (holder && holder->child("endpoint")) // Old kernels take it for the only port.
        return {holder};
    return children_named(holder ? *holder : device, "port");
}

unsigned port_number(const TreeNode& port) {
    // A fragment may show a port without its reg.
    const auto address = to_integer(port.name.substr(port.name.find('@') + 1));
    return port.number("reg").value_or(address.value_or(0));
}

Endpoint endpoint_at(const TreeNode& node) {
    if (node.depth < 3) // A fragment's label, which is all that is known of the device.
        return {&node, &node, 0};
    const TreeNode* device = node.parent->parent;
    return {&node, lower(device->name) == "ports" ? device->parent : device,
            port_number(*node.parent)};
}

std::vector<Endpoint> endpoints_of(const TreeNode& device) {
    std::vector<Endpoint> endpoints;
    for (const TreeNode* port : ports_of(device))
        for (const TreeNode* node : children_named(*port, "endpoint"))
            endpoints.push_back({node, &device, port_number(*port)});
    return endpoints;
}

std::optional<Endpoint> remote_of(const DeviceTree& tree, const Endpoint& endpoint) {
    const TreeNode* remote = tree.follow(*endpoint.node, "remote-endpoint");
    return remote ? std::optional(endpoint_at(*remote)) : std::nullopt;
}

const TreeNode& device_of(const TreeNode& node) {
    return node.find("compatible") || !node.parent ? node : device_of(*node.parent);
}

} // namespace panelctl
