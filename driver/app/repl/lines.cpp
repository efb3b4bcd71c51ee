#include "driver/app/repl/lines.hpp"

#include <histedit.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "driver/app/process.hpp"

namespace glp2cpp::app {
namespace {

// It never reads past a line's end, since after `:reload` another process goes on from there.
class PlainLines final : public Lines {
 public:
  Line read(const char* /*prompt*/) override {
    std::string line;
    while (true) {
      char byte = 0;
      const ssize_t count = ::read(STDIN_FILENO, &byte, 1);
      if (count == 1 && byte == '\n') {
        return {Line::Kind::Entered, line};
      }
      if (count == 1) {
        line += byte;
      } else if (count < 0 && (errno == EINTR || errno == EAGAIN)) {
        pollfd input{STDIN_FILENO, POLLIN, 0};
        poll(&input, 1, -1);
      } else {
        return {line.empty() ? Line::Kind::EndOfInput : Line::Kind::Entered, line};
      }
    }
  }

  [[nodiscard]] bool is_terminal() const override { return false; }
};

// Empty if history is not to be kept. Makes the missing directories.
std::string history_path() {
  if (const char* const chosen = std::getenv("GLP2CPP_HISTORY")) {
    return chosen;
  }
  std::string path(environment_variable("XDG_STATE_HOME"));
  if (path.empty() && environment_variable("HOME").empty()) {
    return "";
  }
  if (path.empty()) {
    path = std::string(environment_variable("HOME")) + "/.local/state";
  }
  path += "/glp2cpp/history";
  for (auto end = path.find('/', 1); end != std::string::npos; end = path.find('/', end + 1)) {
    mkdir(path.substr(0, end).c_str(), S_IRWXU);
  }
  return path;
}

// GLP text is UTF-8. In the plain C locale libedit would drop all but ASCII without a word.
void choose_character_set() {
  std::setlocale(LC_CTYPE, "");
  if (MB_CUR_MAX == 1) {
    std::setlocale(LC_CTYPE, "C.UTF-8");
  }
}

// The name, or the command, that ends at the cursor.
std::string_view word_before(std::string_view line) {
  std::size_t start = line.size();
  while (start > 0 && (std::isalnum(static_cast<unsigned char>(line[start - 1])) != 0 ||
                       line[start - 1] == '_')) {
    --start;
  }
  return line.substr(start == 1 && line[0] == ':' ? 0 : start);
}

class EditedLines final : public Lines {
 public:
  explicit EditedLines(std::vector<std::string> words) : words_(std::move(words)) {
    std::ranges::sort(words_);
    words_.erase(std::unique(words_.begin(), words_.end()), words_.end());
    choose_character_set();
    // Prompts stay out of a file that standard output is sent to.
    screen_ = isatty(STDOUT_FILENO) != 0 ? stdout : stderr;
    editor_.reset(el_init("glp2cpp", stdin, screen_, stderr));
    history_.reset(history_init());
    if (!editor_ || !history_) {
      throw std::bad_alloc();
    }
    load_history();
    configure();
  }

  Line read(const char* prompt) override {
    prompt_ = prompt;
    is_cancelled_ = false;
    // Otherwise a key pressed just as the prompt appears would still meet the line discipline.
    el_set(editor_.get(), EL_PREP_TERM, 1);
    int count = 0;
    const char* const text = el_gets(editor_.get(), &count);
    if (text == nullptr || count <= 0) {
      const bool is_cancelled = is_cancelled_ || (count < 0 && errno == EINTR);
      std::fputs("\n", screen_);
      std::fflush(screen_);
      return {is_cancelled ? Line::Kind::Cancelled : Line::Kind::EndOfInput, ""};
    }
    std::fflush(screen_);
    std::string line = text;
    if (line.ends_with('\n')) {
      line.pop_back();
    }
    remember(line);
    return {Line::Kind::Entered, line};
  }

  [[nodiscard]] bool is_terminal() const override { return true; }

 private:
  static constexpr int kHistoryLines = 1000;

  static EditedLines& owner_of(EditLine* editor) {
    void* owner = nullptr;
    el_get(editor, EL_CLIENTDATA, &owner);
    return *static_cast<EditedLines*>(owner);
  }

  static const char* on_prompt(EditLine* editor) { return owner_of(editor).prompt_; }
  static unsigned char on_tab(EditLine* editor, int /*key*/) { return owner_of(editor).complete(); }

  static unsigned char on_ctrl_c(EditLine* editor, int /*key*/) {
    owner_of(editor).is_cancelled_ = true;
    return CC_EOF;
  }

  void configure() {
    EditLine* const editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_PROMPT, on_prompt);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(editor, EL_ADDFN, "complete", "Complete a name", on_tab);
    el_set(editor, EL_BIND, "^I", "complete", nullptr);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(editor, nullptr);
    read_ctrl_c_as_a_key();
  }

  // As a signal it would be lost whenever it came between two of libedit's reads. This follows the
  // user's settings, since choosing a key map resets its bindings.
  void read_ctrl_c_as_a_key() {
    EditLine* const editor = editor_.get();
    el_set(editor, EL_SETTY, "-d", "-intr", "intr=", nullptr);
    el_set(editor, EL_ADDFN, "cancel", "Drop the line", on_ctrl_c);
    el_set(editor, EL_BIND, "^C", "cancel", nullptr);
    el_set(editor, EL_BIND, "-a", "^C", "cancel", nullptr);
  }

  void load_history() {
    HistEvent event{};
    history(history_.get(), &event, H_SETSIZE, kHistoryLines);
    history(history_.get(), &event, H_SETUNIQUE, 1);
    history(history_.get(), &event, H_LOAD, history_path_.c_str());
  }

  // Saving at once keeps the history of a session that is killed.
  void remember(const std::string& line) {
    if (line.find_first_not_of(" \t") == std::string::npos) {
      return;
    }
    HistEvent event{};
    history(history_.get(), &event, H_ENTER, line.c_str());
    history(history_.get(), &event, H_SAVE, history_path_.c_str());
  }

  // Adds what all the candidates share or, if that is nothing, lists them.
  unsigned char complete() {
    const LineInfo* const line = el_line(editor_.get());
    const std::string_view word = word_before({line->buffer, line->cursor});
    std::vector<std::string_view> candidates;
    for (const std::string& candidate : words_) {
      if (candidate.starts_with(word) && (!word.empty() || std::islower(candidate[0]) != 0)) {
        candidates.emplace_back(candidate);
      }
    }
    if (candidates.empty()) {
      return CC_ERROR;
    }
    const std::string_view first = candidates.front();
    const std::string_view shared(first.begin(),
                                  std::ranges::mismatch(first, candidates.back()).in1);
    if (shared.size() > word.size()) {
      el_insertstr(editor_.get(), std::string(shared.substr(word.size())).c_str());
      return CC_REFRESH;
    }
    show_candidates(candidates);
    return CC_REDISPLAY;
  }

  void show_candidates(const std::vector<std::string_view>& candidates) {
    constexpr std::size_t kWidth = 80;
    std::string text = "\n";
    for (const std::string_view candidate : candidates) {
      if (text.size() - text.rfind('\n') + candidate.size() > kWidth) {
        text += '\n';
      }
      text += candidate.substr(0, candidate.find_last_not_of("( ") + 1);
      text += "  ";
    }
    std::fputs((text + '\n').c_str(), screen_);
  }

  std::vector<std::string> words_;
  std::string history_path_ = history_path();
  std::FILE* screen_ = nullptr;
  const char* prompt_ = "";
  bool is_cancelled_ = false;
  std::unique_ptr<History, decltype(&history_end)> history_{nullptr, history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
};

}  // namespace

std::unique_ptr<Lines> open_lines(std::vector<std::string> words) {
  if (isatty(STDIN_FILENO) == 0) {
    return std::make_unique<PlainLines>();
  }
  return std::make_unique<EditedLines>(std::move(words));
}

}  // namespace glp2cpp::app
