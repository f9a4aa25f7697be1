package kuplrg

import org.scalatest.flatspec.AnyFlatSpec

/** As in the course, a test's name is the first 70 characters of its code, and what it expects. */
trait SpecBase extends AnyFlatSpec:
  inline def test(inline result: String, expected: String): Unit =
    addValueTest(compiletime.codeOf(result), () => result, expected)

  inline def testExc(inline result: String, kind: String): Unit =
    addErrorTest(compiletime.codeOf(result), () => result, kind)

  def addValueTest(code: String, run: () => String, expected: String): Unit =
    nameOf(code) should s"give $expected" in assert(run() == expected)

  def addErrorTest(code: String, run: () => String, kind: String): Unit =
    nameOf(code) should s"fail with $kind" in assert(intercept[PLError](run()).msg.startsWith(kind))

  private def nameOf(code: String): String = code.replace("kuplrg.Implementation.", "").take(70)
