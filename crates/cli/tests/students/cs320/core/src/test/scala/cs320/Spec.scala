package cs320

import Macros._

class Spec extends SpecBase {
  val run: String => String = Implementation.run

  // plkit's suite has these programs too.
  test(run("0"), "0")
  test(run("Nil.isEmpty"), "true")

  // Pasted tests go here.
}
