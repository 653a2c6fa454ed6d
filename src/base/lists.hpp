#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <vector>

/// Operations on lists and maps. Clang 14, which runs the linter, cannot compile std::views.
/// Wherever a function is taken, a pointer to a member will do.
namespace panelctl {

template <class Item>
bool contains(const std::vector<Item>& list, const std::type_identity_t<Item>& item) {
    return std::ranges::find(list, item) != list.end();
}

template <class Item>
void append(std::vector<Item>& list, const std::vector<Item>& more) {
    list.insert(list.end(), more.begin(), more.end());
}

template <class Item>
void add_once(std::vector<Item>& list, std::type_identity_t<Item> item) {
    if (!contains(list, item))
        list.push_back(std::move(item));
}

/// What `function` gives for each item.
template <class List, class Function>
auto mapped(const List& list, Function function) {
    std::vector<std::decay_t<decltype(std::invoke(function, *std::begin(list)))>> results;
    results.reserve(std::size(list));
    for (const auto& item : list)
        results.push_back(std::invoke(function, item));
    return results;
}

/// The items for which `holds` is true.
template <class Item, class Predicate>
std::vector<Item> filtered(std::vector<Item> list, Predicate holds) {
    std::erase_if(list, std::not_fn(holds));
    return list;
}

// These give null if they find nothing.

template <class List, class Predicate>
auto* find_first(List& list, Predicate holds) {
    const auto found = std::ranges::find_if(list, holds);
    return found == std::end(list) ? nullptr : &*found;
}

template <class List, class Member, class Value>
auto* find_by(List& list, Member member, const Value& value) {
    return find_first(list, [&](auto& item) { return std::invoke(member, item) == value; });
}

template <class Map>
auto* find_value(Map& map, const auto& key) {
    const auto found = map.find(key);
    return found == map.end() ? nullptr : &found->second;
}

} // namespace panelctl
