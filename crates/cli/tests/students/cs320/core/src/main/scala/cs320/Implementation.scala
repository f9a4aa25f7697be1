package cs320

import common._

/** X-FIBER in the shape of CS320's template, with a debug print. */
object Implementation {
  type Env = Map[String, Any]
  type Cont = Any => Any
  case class Continuation(k: Cont)
  case class Handler(expr: Expr, env: Env, k: Cont, outer: Option[Handler])

  def run(source: String): String = {
    print("running... ")
    show(interp(new Parser(source, true).expr(), Map(), None, identity))
  }

  // This message starts with a kind, and mostly with a wrong one.
  def error(): Nothing = cs320.error("not a function, or some other error")

  def show(value: Any): String = value match {
    case items: Vector[_] => items.map(show).mkString("(", ", ", ")")
    case Nil => "Nil"
    case head :: tail => s"(${show(head)} :: ${show(tail)})"
    case _: Closure => "<function>"
    case _: Continuation => "<continuation>"
    case _ => value.toString
  }

  def interp(expr: Expr, env: Env, h: Option[Handler], k: Cont): Any = expr match {
    case Num(n) => k(n)
    case Id(x) => k(env.getOrElse(x, error()))
    case fun: Fun => k(Closure(fun, env))
    case Val(x, init, body) => interp(init, env, h, v => interp(body, env + (x -> v), h, k))
    case Vcc(x, body) => interp(body, env + (x -> Continuation(k)), h, k)
    case Defs(defs, body) =>
      val closures = defs.map { case (x, fun) => x -> Closure(fun, env) }
      closures.foreach(_._2.env = env ++ closures)
      interp(body, env ++ closures, h, k)
    case Proj(e, i) => interp(e, env, h, { case t: Vector[_] if i <= t.size => k(t(i - 1)); case _ => error() })
    case Op("if", test, yes, no) => interp(test, env, h, {
      case b: Boolean => interp(if (b) yes else no, env, h, k)
      case v => if (Makes("cycle")) cs320.error(s"not a boolean: $v") else error()
    })
    case Op("try", body, handler) => interp(body, env, Some(Handler(handler, env, k, h)), k)
    case Op("head", list) if Makes("twice") =>
      interp(list, env, h, _ => interp(list, env, h, v => finish("head", List(v), h, k)))
    case Op(op, operands @ _*) =>
      def each(left: List[Expr], done: List[Any]): Any = left match {
        case Nil => finish(op, done, h, k)
        case _ if op == "<" && Makes("early") && done.exists(sort(_) != "Int") => error()
        case e :: more =>
          val isLost = op == "call" && done.isEmpty && Makes("callee")
          interp(e, env, h.filter(_ => !isLost), v => each(more, done :+ v))
      }
      each(operands.toList, Nil)
  }

  def finish(op: String, values: List[Any], h: Option[Handler], k: Cont): Any = (op, values) match {
    case ("call", Closure(Fun(params, body), env) :: args) if params.size == args.size =>
      interp(body, env ++ params.zip(args), h, k)
    case ("call", List(Continuation(resume), v)) => resume(v)
    case ("throw", List(v)) =>
      val Handler(expr, env, after, outer) = h.getOrElse(error())
      interp(expr, env, outer, f => finish("call", List(f, v), outer, after))
    case _ => k(primitive(op, values))
  }

  def primitive(op: String, values: List[Any]): Any = (op, values) match {
    case ("true" | "false", _) => op.toBoolean
    case ("Nil", _) => Nil
    case ("tuple", _) => values.toVector
    case ("+", List(a: BigInt, b: BigInt)) => a + b
    case ("*", List(a: BigInt, b: BigInt)) => a * b
    case ("/", List(a: BigInt, b: BigInt)) if b != 0 || Makes("zero") => a / b
    case ("%", List(a: BigInt, b: BigInt)) if b != 0 => a % b
    case ("==", List(a: BigInt, b: BigInt)) => a == b
    case ("<", List(a: BigInt, b: BigInt)) => a < b
    case ("::", List(head, tail: List[_])) => head :: tail
    case ("isEmpty", List(list: List[_])) => list.isEmpty
    case ("head", List(head :: _)) => head
    case ("tail", List(_ :: tail)) => tail
    case ("Int" | "Boolean" | "Tuple" | "List" | "Function", List(v)) => sort(v) == op
    case _ => error()
  }

  def sort(value: Any): String = value match {
    case _: BigInt => "Int"
    case _: Boolean => "Boolean"
    case _: Vector[_] => "Tuple"
    case _: List[_] => "List"
    case _ => "Function"
  }
}
