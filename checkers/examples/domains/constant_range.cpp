// LLVM 14's ConstantRange behind a pipe. An element is "LOWER UPPER", since LLVM's JSON has no u64.
//
//   c++ constant_range.cpp $(llvm-config --cxxflags --ldflags --libs) -std=c++17 -o constant_range
//   alphagamma laws --command './constant_range 64'
#include <algorithm>
#include <iostream>
#include <map>
#include <sstream>
#include <llvm/IR/ConstantRange.h>
using R = llvm::ConstantRange; using P = llvm::CmpInst; using std::string;

int main(int, char **argv) {
  unsigned bits = std::stoi(argv[1]);
  std::map<string, R (R::*)(const R &) const> binary = {{"add", &R::add}, {"sub", &R::sub}, {"mul", &R::multiply},
    {"udiv", &R::udiv}, {"sdiv", &R::sdiv}, {"urem", &R::urem}, {"srem", &R::srem}, {"and", &R::binaryAnd},
    {"or", &R::binaryOr}, {"xor", &R::binaryXor}, {"shl", &R::shl}, {"lshr", &R::lshr}, {"ashr", &R::ashr},
    {"umin", &R::umin}, {"umax", &R::umax}, {"smin", &R::smin}, {"smax", &R::smax}};
  std::map<string, P::Predicate> tests = {{"assume-eq", P::ICMP_EQ}, {"assume-ne", P::ICMP_NE},
    {"assume-slt", P::ICMP_SLT}, {"assume-sle", P::ICMP_SLE}, {"assume-ult", P::ICMP_ULT}, {"assume-ule", P::ICMP_ULE}};
  string names = R"("not","abs")";
  for (auto &it : binary) names += ",\"" + it.first + '"';
  for (auto &it : tests) names += ",\"" + it.first + '"';
  auto text = [](R r) { return '"' + std::to_string(r.getLower().getZExtValue()) + ' ' + std::to_string(r.getUpper().getZExtValue()) + '"'; };
  auto refine = [&](R a, P::Predicate p, R b) { return text(a.intersectWith(R::makeAllowedICmpRegion(p, b))); };
  for (string line, name; std::getline(std::cin, line); std::cout << std::endl) {
    std::replace_if(line.begin(), line.end(), [](char c) { return strchr("[]\",", c); }, ' ');
    std::istringstream in(line);
    auto word = [&] { uint64_t n; in >> n; return llvm::APInt(bits, n); };
    auto range = [&] { auto lower = word(); return R(lower, word()); };
    in >> name;
    if (name == "describe") { std::cout << R"({"values":"u)" << bits << R"(","methods":["leq","meet"],"operations":[)" << names << "]}"; continue; }
    if (name == "singleton") { std::cout << text(R(word())); continue; }
    R a = range();
    if (name == "contains") { std::cout << std::boolalpha << a.contains(word()); continue; }
    if (name == "not" || name == "abs") { std::cout << text(name == "not" ? a.binaryNot() : a.abs()); continue; }
    R b = range();
    if (name == "leq") std::cout << std::boolalpha << b.contains(a);
    else if (tests.count(name)) std::cout << '[' << refine(a, tests[name], b) << ',' << refine(b, P::getSwappedPredicate(tests[name]), a) << ']';
    // LLVM leaves MIN / -1 undefined, and the stock operation wraps it to MIN.
    else if (R least(llvm::APInt::getSignedMinValue(bits)); name == "sdiv" && a.contains(least) && b.contains(-llvm::APInt(bits, 1)))
      std::cout << text(a.sdiv(b).unionWith(least));
    else std::cout << text(name == "join" ? a.unionWith(b) : name == "meet" ? a.intersectWith(b) : (a.*binary[name])(b));
  }
}
