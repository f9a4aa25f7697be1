package kuplrg

import Implementation.*

class Spec extends SpecBase {
  // plkit's suite has these programs too.
  test(eval("0"), "0")
  testExc(eval("1(2)"), "not a function")

  // Pasted tests go here.
}
