// What libfmt.so holds, for the static binaries: Debian has no archive of it. FMT_HEADER_ONLY would
// compile all this again in each file, which adds a third to the build.

#include <fmt/format-inl.h>

// fmt/format.h leaves these to the library.
template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl(locale_ref);
template char fmt::detail::decimal_point_impl(locale_ref);

// fmt/chrono.h needs these.
template fmt::detail::locale_ref::locale_ref(const std::locale&);
template std::locale fmt::detail::locale_ref::get() const;
