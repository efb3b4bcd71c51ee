// The workloads on formulas, syntax trees and strings.
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "peers.hpp"

namespace peers {
namespace {

// Differentiation. Subterms are shared, and a round's formulas are freed together.

enum class Shape : std::uint8_t { X, Number, Sum, Difference, Product, Ratio, Ln };

struct Formula {
  Shape shape;
  int number = 0;
  const Formula* u = nullptr;
  const Formula* v = nullptr;
};

constexpr Formula kX{Shape::X};
constexpr Formula kZero{Shape::Number, 0};
constexpr Formula kOne{Shape::Number, 1};

const Formula* number(Int value) {
  return value == 1 ? &kOne : make(Formula{Shape::Number, static_cast<int>(value)});
}

const Formula* formula(Shape shape, const Formula* u, const Formula* v = nullptr) {
  return make(Formula{shape, 0, u, v});
}

const Formula* sum(const Formula* u, const Formula* v) {
  if (u == &kZero) {
    return v;
  }
  return v == &kZero ? u : formula(Shape::Sum, u, v);
}

const Formula* product(const Formula* u, const Formula* v) {
  if (u == &kZero || v == &kZero) {
    return &kZero;
  }
  if (u == &kOne) {
    return v;
  }
  return v == &kOne ? u : formula(Shape::Product, u, v);
}

const Formula* derive(const Formula* f) {
  switch (f->shape) {
    case Shape::X:
      return &kOne;
    case Shape::Number:
      return &kZero;
    case Shape::Sum:
      return sum(derive(f->u), derive(f->v));
    case Shape::Difference:
      return formula(Shape::Difference, derive(f->u), derive(f->v));
    case Shape::Product:
      return sum(product(derive(f->u), f->v), product(f->u, derive(f->v)));
    case Shape::Ratio:
      return formula(
          Shape::Ratio,
          formula(Shape::Difference, product(derive(f->u), f->v), product(f->u, derive(f->v))),
          formula(Shape::Product, f->v, f->v));
    default:
      return formula(Shape::Ratio, derive(f->u), f->u);
  }
}

Int digest(const Formula* f, Int h) {
  switch (f->shape) {
    case Shape::X:
      return mix(h, 1);
    case Shape::Number:
      return h + f->number;
    case Shape::Ln:
      return digest(f->u, h + 6);
    default:
      return digest(f->v, digest(f->u, h) + static_cast<Int>(f->shape));
  }
}

// The interpreter. Names are interned, as GLP's constants are, and the store changes in place.

enum class Name : std::uint8_t { None, N, X, Steps };
enum class Form : std::uint8_t { Num, Var, Add, Multiply, Divide, Remainder, Less };
enum class Action : std::uint8_t { Set, If, While };

struct Expression {
  Form form;
  Name name = Name::None;
  Int value = 0;
  const Expression* left = nullptr;
  const Expression* right = nullptr;
};

struct Statement {
  Action action;
  Name name;
  const Expression* expression;
  std::vector<Statement> body;
  std::vector<Statement> other;
};

using Block = std::vector<Statement>;

class Interpreter {
 public:
  Int& operator[](Name name) {
    for (auto& [key, value] : store_) {
      if (key == name) {
        return value;
      }
    }
    return store_.emplace_back(name, 0).second;
  }

  void run(const Block& block) {
    for (const Statement& statement : block) {
      execute(statement);
    }
  }

 private:
  void execute(const Statement& statement) {
    switch (statement.action) {
      case Action::Set:
        (*this)[statement.name] = evaluate(*statement.expression);
        break;
      case Action::If:
        run(evaluate(*statement.expression) ? statement.body : statement.other);
        break;
      case Action::While:
        while (evaluate(*statement.expression)) {
          run(statement.body);
        }
    }
  }

  Int evaluate(const Expression& expression) {
    if (expression.form == Form::Num) {
      return expression.value;
    }
    if (expression.form == Form::Var) {
      return (*this)[expression.name];
    }
    const Int a = evaluate(*expression.left);
    const Int b = evaluate(*expression.right);
    switch (expression.form) {
      case Form::Add:
        return a + b;
      case Form::Multiply:
        return a * b;
      case Form::Divide:
        return a / b;
      case Form::Remainder:
        return a % b;
      default:
        return a < b;
    }
  }

  std::vector<std::pair<Name, Int>> store_;
};

const Expression* num(Int value) {
  return make(Expression{Form::Num, Name::None, value});
}

const Expression* var(Name name) {
  return make(Expression{Form::Var, name});
}

const Expression* op(Form form, const Expression* left, const Expression* right) {
  return make(Expression{form, Name::None, 0, left, right});
}

Statement set(Name name, const Expression* value) {
  return {Action::Set, name, value, {}, {}};
}

Statement loop(const Expression* condition, Block body) {
  return {Action::While, Name::None, condition, std::move(body), {}};
}

Block collatz() {
  const Expression* const n = var(Name::N);
  const Expression* const x = var(Name::X);
  const Statement step{Action::If,
                       Name::None,
                       op(Form::Remainder, x, num(2)),
                       {set(Name::X, op(Form::Add, op(Form::Multiply, x, num(3)), num(1)))},
                       {set(Name::X, op(Form::Divide, x, num(2)))}};
  const Statement count = set(Name::Steps, op(Form::Add, var(Name::Steps), num(1)));
  return {set(Name::Steps, num(0)),
          loop(op(Form::Less, num(0), n),
               {set(Name::X, n), loop(op(Form::Less, num(1), x), {step, count}),
                set(Name::N, op(Form::Add, n, num(-1)))})};
}

std::string spell(Int code) {
  static constexpr std::string_view kSyllables[] = {"ka",  "lo",  "mi", "nu",
                                                    "pre", "sto", "a",  "ven"};
  std::string word;
  for (int syllable = 0; syllable < 5; ++syllable, code /= 8) {
    word += kSyllables[code % 8];
  }
  return word;
}

}  // namespace

Int deriv(Int order, Int rounds) {
  Int h = 0;
  for (; rounds > 0; --rounds) {
    const Formula* const square =
        formula(Shape::Sum, formula(Shape::Product, &kX, &kX), number(rounds));
    const Formula* const ln = formula(Shape::Ln, formula(Shape::Sum, &kX, number(2)));
    const Formula* f = formula(Shape::Ratio, formula(Shape::Product, square, ln),
                               formula(Shape::Difference, &kX, number(3)));
    for (Int taken = 0; taken < order; ++taken) {
      f = derive(f);
    }
    h = digest(f, h);
    arena.release();
  }
  return h;
}

Int interpreter(Int n, Int /*unused*/) {
  Interpreter machine;
  machine[Name::N] = n;
  machine.run(collatz());
  return machine[Name::Steps];
}

Int words(Int count, Int seed) {
  std::pmr::map<std::string, Int> counts(&arena);
  for (; count > 0; --count) {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    ++counts[spell(seed / 65536)];
  }
  Int h = 0;
  for (const auto& [word, times] : counts) {
    h = mix(h, times);
  }
  return h;
}

}  // namespace peers
