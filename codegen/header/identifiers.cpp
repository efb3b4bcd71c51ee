#include "codegen/header/identifiers.hpp"

#include <algorithm>

#include "codegen/emit/code.hpp"

namespace glp2cpp::codegen::header {
namespace {

constexpr std::string_view kKeywords =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t"
    " char32_t char8_t class co_await co_return co_yield compl concept const const_cast"
    " consteval constexpr constinit continue contract_assert decltype default delete do double"
    " dynamic_cast else enum explicit export extern false float for friend goto if inline int"
    " long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected"
    " public register reinterpret_cast requires return short signed sizeof static static_assert"
    " static_cast struct switch template this thread_local throw true try typedef typeid"
    " typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq ";

// Those of the C and POSIX headers and of the compilers that start with a small letter.
constexpr std::string_view kMacros =
    " alloca assert assert_perror basename be16toh be32toh be64toh bswap_16 bswap_32 bswap_64"
    " clrbit d_fileno errno h_addr h_errno howmany htobe16 htobe32 htobe64 htole16 htole32"
    " htole64 htonl htons i386 ifa_broadaddr ifa_dstaddr ifc_buf ifc_req ifr_addr ifr_bandwidth"
    " ifr_broadaddr ifr_data ifr_dstaddr ifr_flags ifr_hwaddr ifr_ifindex ifr_map ifr_metric"
    " ifr_mtu ifr_name ifr_netmask ifr_newname ifr_qlen ifr_slave isclr isset issubnormal"
    " le16toh le32toh le64toh linux major makedev math_errhandling minor ntohl ntohs offsetof"
    " powerof2 pthread_cleanup_pop pthread_cleanup_pop_restore_np pthread_cleanup_push"
    " pthread_cleanup_push_defer_np roundup s6_addr s6_addr16 s6_addr32 sa_handler sa_sigaction"
    " sched_priority setbit setjmp si_addr si_addr_lsb si_arch si_band si_call_addr si_fd si_int"
    " si_lower si_overrun si_pid si_pkey si_ptr si_status si_stime si_syscall si_timerid si_uid"
    " si_upper si_utime si_value sigev_notify_attributes sigev_notify_function sigmask sigsetjmp"
    " st_atime st_ctime st_mtime stderr stdin stdout strdupa strndupa timeradd timerclear"
    " timercmp timerisset timersub unix va_arg va_copy va_end va_start ";

// What a program might well be called, and the global scope already has.
constexpr std::string_view kGlobals =
    " abort abs accept access alarm bind clock close connect div exit exp floor fork free gamma"
    " index kill link listen log main open pause pipe poll pow raise rand random read remove rename"
    " round select send signal sleep socket sqrt stat sync system time wait write ";

bool is_lower(char letter) {
  return letter >= 'a' && letter <= 'z';
}

bool is_upper(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

bool is_identifier(std::string_view name) {
  const auto is_letter = [](char one) { return is_lower(one) || is_upper(one) || one == '_'; };
  const auto may_follow = [&](char one) { return is_letter(one) || (one >= '0' && one <= '9'); };
  return !name.empty() && is_letter(name[0]) && std::ranges::all_of(name, may_follow);
}

bool lists(std::string_view words, std::string_view word) {
  return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

bool is_reserved(std::string_view name) {
  return lists(kKeywords, name) || lists(kMacros, name) || name == "glp" || name == "std";
}

char lowered(char letter) {
  return is_upper(letter) ? static_cast<char>(letter - 'A' + 'a') : letter;
}

std::string capitalised(std::string word) {
  if (std::ranges::none_of(word, is_lower)) {
    std::ranges::transform(word, word.begin(), lowered);
  }
  word[0] = is_lower(word[0]) ? static_cast<char>(word[0] - 'a' + 'A') : word[0];
  return word;
}

// `I`, the baud rates such as `B300`, the likes of `PRId64`, and whatever is all capitals.
bool may_be_macro(const std::string& name) {
  if (name.starts_with("PRI") || name.starts_with("SCN") || name == "I") {
    return true;
  }
  return std::ranges::none_of(name, is_lower) &&
         (std::ranges::count_if(name, is_upper) > 1 || (name[0] == 'B' && name.size() > 1));
}

}  // namespace

std::string type_identifier(std::string_view name) {
  const std::string words = identifier_for(name);
  std::string result;
  for (std::size_t start = 0; start < words.size();) {
    const std::size_t end = std::min(words.find('_', start), words.size());
    result += capitalised(words.substr(start, end - start));
    start = end + 1;
  }
  if (!is_upper(result[0])) {
    result.insert(0, "N");
  }
  return may_be_macro(result) ? result + "_" : result;
}

std::string function_identifier(std::string_view name) {
  const bool is_kept =
      is_identifier(name) && name[0] != '_' && name.find("__") == std::string_view::npos;
  std::string result = is_kept ? std::string(name) : identifier_for(name);
  result[0] = lowered(result[0]);
  if (!is_lower(result[0])) {
    result.insert(0, "n");
  }
  return is_reserved(result) || lists(" detail protocols ", result) ? result + "_" : result;
}

std::string namespace_identifier(std::string_view name) {
  const std::string result = function_identifier(name);
  return lists(kGlobals, result) ? result + "_" : result;
}

bool is_usable_namespace(std::string_view name) {
  if (name == "main") {
    return false;
  }
  while (true) {
    const std::string_view part = name.substr(0, name.find("::"));
    if (!is_identifier(part) || is_reserved(part)) {
      return false;
    }
    if (part.size() == name.size()) {
      return true;
    }
    name.remove_prefix(part.size() + 2);
  }
}

}  // namespace glp2cpp::codegen::header
