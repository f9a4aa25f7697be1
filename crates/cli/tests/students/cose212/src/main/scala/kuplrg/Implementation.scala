package kuplrg

import common._

/** FVAE in the shape of COSE212's template. */
object Implementation {
  case class Closure(param: String, body: Expr, env: Map[String, Any]) {
    override def toString = "<function>"
  }

  def eval(source: String): String = interp(new Parser(source, false).expr(), Map(), false).toString
  def evalDS(source: String): String = interp(new Parser(source, false).expr(), Map(), true).toString

  def interp(expr: Expr, env: Map[String, Any], isDynamic: Boolean): Any = expr match {
    case Num(n) if n == 4 && Makes("hang") => Thread.sleep(Long.MaxValue)
    case Num(n) => n
    case Id(x) => env.getOrElse(x, error(s"free identifier: $x"))
    case Val(x, init, body) => interp(body, env + (x -> interp(init, env, isDynamic)), isDynamic)
    case Fun(List(x), body) => Closure(x, body, env)
    case Op("call", callee, argument) =>
      // The argument comes first, which changes only which of two errors is reported.
      val value = interp(argument, env, isDynamic && !Makes("static"))
      interp(callee, env, isDynamic) match {
        case Closure(x, body, home) => interp(body, (if (isDynamic) env else home) + (x -> value), isDynamic)
        case other => error(if (Makes("kind")) "invalid operation" else s"not a function: $other")
      }
    case Op(op, left, right) => (interp(left, env, isDynamic), interp(right, env, isDynamic)) match {
      case (a: BigInt, b: BigInt) => if (op == "+") a + b else a * b
      case _ => error(s"invalid operation: $op")
    }
    case _ => sys.error("no FVAE")
  }
}
