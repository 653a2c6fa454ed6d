#pragma once

#include "devicetree/tree.hpp"

/// The links between devices that a tree draws with ports and endpoints.
namespace panelctl {

struct Endpoint {
    const TreeNode* node;
    const TreeNode* device;
    unsigned port;
};

/// A device's own ports, whether they stand in it or in its "ports".
std::vector<const TreeNode*> ports_of(const TreeNode& device);
unsigned port_number(const TreeNode& port);

Endpoint endpoint_at(const TreeNode& node);

/// In the order of their ports.
std::vector<Endpoint> endpoints_of(const TreeNode& device);

/// The endpoint at the far end of the link, if there is one.
std::optional<Endpoint> remote_of(const DeviceTree& tree, const Endpoint& endpoint);

/// The node itself, or for a part of a device, such as an LDB's channel, the nearest node above it
/// that has a compatible string.
const TreeNode& device_of(const TreeNode& node);

} // namespace panelctl
