package cs320

import org.scalatest.flatspec.AnyFlatSpec

trait SpecBase extends AnyFlatSpec {
  def addValueTest(code: String, run: () => String, expected: String): Unit =
    nameOf(code) should s"give $expected" in assert(run() == expected)

  def addErrorTest(code: String, run: () => String, message: String): Unit =
    nameOf(code) should s"fail with $message" in assert(intercept[PLError](run()).msg.contains(message))

  // As in the course, two programs that differ only in their blanks have one name.
  private def nameOf(code: String): String = code.replaceAll("\\s+", " ")
}
