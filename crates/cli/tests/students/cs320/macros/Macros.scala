package cs320

import scala.language.experimental.macros
import scala.reflect.macros.blackbox

/** As in the course, a test's name is its code and what it expects. */
object Macros {
  def test(result: String, expected: String): Unit = macro expandTest

  def testExc(result: String, message: String): Unit = macro expandTestExc

  def expandTest(context: blackbox.Context)(result: context.Tree, expected: context.Tree): context.Tree = {
    import context.universe._
    q"addValueTest(${show(result)}, () => ${context.untypecheck(result)}, $expected)"
  }

  def expandTestExc(context: blackbox.Context)(result: context.Tree, message: context.Tree): context.Tree = {
    import context.universe._
    q"addErrorTest(${show(result)}, () => ${context.untypecheck(result)}, $message)"
  }
}
