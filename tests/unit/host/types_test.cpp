// Values of every generated shape, on their way through an engine.
#include "host_test_shapes.hpp"
#include "tests/unit/host/support.hpp"

namespace glp::test {
namespace {

namespace shapes = tests::shapes;

template <typename T>
T through(Engine& engine, T value) {
  auto [writer, reader] = engine.variable<T>();
  shapes::same(engine, std::move(value), std::move(writer));
  return reader.get();
}

shapes::Everything example() {
  using namespace shapes;
  return {Colour::SkyBlue,
          Odd::StarSlash,
          Circle{Pt{0.5, 1}, 2},
          "text",
          Order3{{"pair", -1}, {1, {2, {}}}, {}},
          Numbers::Node{Leaf{}, 7, Node<Number>{Leaf{}, 7.5, Leaf{}}},
          Nothing{},
          Array{{Null{}, 1.5, Array{}}},
          S{Zero{}},
          Plus{1, Exp1{2.5}},
          INT64_MIN,
          {{1, 2}, {}},
          Term::structure("f", {1, "x", Term::list({2.5})}),
          Halted{},
          Class{3}};
}

TEST(Types, EveryShapeReachesTheProgramAndComesBack) {
  Engine engine({.nursery = 512});
  auto [output, copy] = engine.variable<shapes::Everything>();
  auto [text_output, text] = engine.variable<std::string>();
  shapes::everything(engine, example(), std::move(output), std::move(text_output));
  EXPECT_EQ(text.get(),
            "all('Sky \"blue\"', '*/', circle(pt(0.5, 1.0), 2.0), text, "
            "order(','(pair, -1), [1, 2], wrap(none)), node(leaf, 7, node(leaf, 7.5, leaf)), "
            "nothing, array([null, 1.5, array([])]), s(zero), +(1, exp(2.5)), "
            "-9223372036854775808, [[1, 2], []], f(1, x, [2.5]), halted, class(3))");
  shapes::Everything back = copy.get();
  EXPECT_TRUE(back == example());
  back.arg9 = shapes::S{back.arg9};
  EXPECT_FALSE(back == example());
}

TEST(Types, EnumerationsKeepTheirConstantsApart) {
  Engine engine;
  for (int index = 0; index <= static_cast<int>(shapes::Odd::StarSlash); ++index) {
    EXPECT_EQ(through(engine, static_cast<shapes::Odd>(index)), static_cast<shapes::Odd>(index));
  }
  EXPECT_FAULT(WrongType, through(engine, static_cast<shapes::Odd>(99)));
}

TEST(Types, AConstantWinsOverItsPrimitive) {
  Engine engine;
  EXPECT_TRUE(through<shapes::Signal>(engine, "stop").is<shapes::Stop>());
  EXPECT_TRUE(through<shapes::Signal>(engine, "go").is<std::string>());
  EXPECT_TRUE(through<shapes::Shape>(engine, shapes::Stop1{1}).is<shapes::Shape::Stop1>());
}

TEST(Types, AnExpressionIsEvaluated) {
  Engine engine;
  auto [output, value] = engine.variable<shapes::Number>();
  shapes::evaluate(engine, shapes::Star{6, shapes::Plus{3, 4}}, std::move(output));
  EXPECT_EQ(std::get<Int>(value.get()), 42);
}

TEST(Types, HandlesTravelAtAnyDepth) {
  Engine engine;
  auto [slots, slot_stream] = engine.stream<shapes::Slot<Int>>();
  auto [outlet, from_outlet] = engine.variable<Int>();
  auto [end, front] = engine.stream<Int>();
  shapes::Handles back = through(engine, shapes::Handles{std::move(slot_stream),
                                                         {5},
                                                         std::move(outlet),
                                                         {std::move(front), std::move(end)},
                                                         shapes::Nil{}});
  auto [hole, filled] = engine.variable<Int>();
  slots.send({std::move(hole)});
  back.arg1.next()->arg1.set(back.arg2.arg1.get());
  back.arg3.set(6);
  back.arg4.arg2.send(7);
  EXPECT_EQ(filled.get(), 5);
  EXPECT_EQ(from_outlet.get(), 6);
  EXPECT_EQ(back.arg4.arg1.next(), 7);
}

TEST(Types, ARecursiveProtocolUnfoldsStepByStep) {
  Engine engine;
  auto [output, rest] = engine.variable<shapes::Session>();
  shapes::quiz(engine, 1, std::move(output));
  std::vector<Int> questions;
  for (shapes::Session session = rest.get(); !session.is<shapes::Done>();) {
    shapes::Ask ask = std::get<shapes::Ask>(std::move(session));
    questions.push_back(ask.arg1);
    ask.arg2.set(ask.arg1 * 10);
    session = ask.arg3.get();
  }
  EXPECT_EQ(questions, (std::vector<Int>{1, 10, 100}));
}

// A frame for each level would overflow this fiber's stack many times over.
TEST(Types, DepthCostsNoStack) {
  constexpr Int kDepth = 10'000;
  Fiber([&] {
    Engine engine;
    auto [output, input] = engine.variable<shapes::Peano>();
    shapes::peano(engine, kDepth, std::move(output));
    const shapes::Peano number = input.get();
    EXPECT_TRUE(shapes::Peano(number) == number);
    EXPECT_FALSE(shapes::Peano(shapes::S{number}) == number);
    EXPECT_EQ(call(engine, shapes::depth, number).get(), kDepth);

    shapes::Json json;
    Term term;
    for (Int level = 0; level < kDepth; ++level) {
      shapes::Array array;
      array.arg1.push_back(std::move(json));
      json = std::move(array);
      term = Term::structure(level % 2 == 0 ? "f" : "g", {Term::list({term})});
    }
    EXPECT_TRUE(through(engine, json) == json);
    EXPECT_TRUE(through(engine, term) == term);
    EXPECT_EQ(term.to_string().size(), 5 * kDepth + 2U);
  }).join();
}

TEST(Types, AnOpaqueValueGoesBack) {
  Engine engine;
  auto [output, reference] = engine.variable<Opaque>();
  auto [stream_output, items] = engine.stream<Int>();
  shapes::reference(engine, std::move(output), std::move(stream_output));
  shapes::finish(engine, reference.get());
  EXPECT_EQ(items.next(), std::nullopt);
}

TEST(Types, AwkwardNamesAreStillCallable) {
  Engine engine;
  void (*const delete_one)(Engine&, Writer<Int>) = shapes::delete_;
  EXPECT_EQ(call(engine, delete_one).get(), 1);
  EXPECT_EQ(call(engine, shapes::a_b_2).get(), 4);
  EXPECT_EQ(call(engine, shapes::a_b).get(), 5);
  EXPECT_EQ(call(engine, shapes::errno_).get(), 6);
}

TEST(Types, AnEngineRunsOneProgramAtATime) {
  Engine engine;
  shapes::detail_(engine);
  EXPECT_FAULT(WrongProgram, subject::spin(engine, 0));
  engine.cancel();
  EXPECT_EQ(call(engine, subject::double_, 1).get(), 2);
}

TEST(Types, AHeaderOfAnotherProgramIsRefused) {
  Engine engine;
  EXPECT_FAULT(WrongProgram, detail::start(engine, {&subject::detail::kProgram, 0, "gone"}));
  EXPECT_FAULT(WrongProgram, detail::start(engine, {&subject::detail::kProgram, 9999, "spin"}));
}

TEST(DynamicTerm, ItsAccessorsAreChecked) {
  const Term term = Term::structure("Pt", {1, Term::structure(".", {"a b", 2.0})});
  EXPECT_TRUE(term.is("Pt", 2));
  EXPECT_EQ(term.arguments()[0].integer(), 1);
  EXPECT_FAULT(WrongType, static_cast<void>(term.arguments()[0].real()));
  EXPECT_FAULT(WrongType, static_cast<void>(term.items()));
  EXPECT_EQ(term.to_string(), "'Pt'(1, ['a b' | 2.0])");
  EXPECT_FALSE(Term(1) == Term(1.0));
  EXPECT_FALSE(Term() == Term("[]"));
  EXPECT_TRUE(Term::structure(".", {1, Term()}) == Term::list({1}));
  Engine engine;
  EXPECT_TRUE(through(engine, term) == term);
}

TEST(DynamicTerm, MayHoldAWriter) {
  Engine engine;
  auto [first, message] = engine.variable<Term>();
  auto [second, echo] = engine.variable<Term>();
  shapes::hollow(engine, std::move(first), std::move(second));
  const Term hole = message.get().arguments()[0];
  hole.take_writer().set("filled");
  EXPECT_EQ(echo.get().string(), "filled");
  EXPECT_FAULT(Spent, static_cast<void>(hole.take_writer()));
}

TEST(DynamicTerm, AValueOfTheWrongTypeIsAnError) {
  Engine engine;
  std::pair ends = engine.variable<Term>();
  shapes::anything(engine, Term::list({1, "two"}), std::move(ends.first));
  Stream<Int> items = reader_cast<Stream<Int>>(std::move(ends.second));
  EXPECT_EQ(items.next(), 1);
  EXPECT_FAULT(WrongType, items.next());
}

TEST(DynamicTerm, ACircularValueIsAnError) {
  Engine engine;
  std::pair ends = engine.variable<Term>();
  shapes::circular(engine, std::move(ends.first));
  EXPECT_FAULT(WrongType, ends.second.get());
}

}  // namespace
}  // namespace glp::test
