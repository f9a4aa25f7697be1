package common

/** The mistakes that the environment variable MISTAKES=a,b turns on. */
object Makes {
  private val all = sys.env.getOrElse("MISTAKES", "").split(",").toSet
  def apply(mistake: String): Boolean = all(mistake)
}

sealed trait Expr
case class Num(n: BigInt) extends Expr
case class Id(x: String) extends Expr
case class Op(op: String, operands: Expr*) extends Expr
case class Proj(e: Expr, i: Int) extends Expr
case class Val(x: String, init: Expr, body: Expr) extends Expr
case class Fun(params: List[String], body: Expr) extends Expr
case class Defs(defs: List[(String, Fun)], body: Expr) extends Expr
case class Vcc(x: String, body: Expr) extends Expr

/** Reads X-FIBER, and so FVAE, and removes the sugar as the templates do. */
class Parser(source: String, hasReturn: Boolean) {
  private var rest = """\w+|=>|[=!<>]=|&&|\|\||::|\S""".r.findAllIn(source).toList :+ ""
  private val levels = List("::", "||", "&&", "== != < <= > >=", "+ -", "* / %").map(_.split(" ").toSet)
  private val (yes, no) = (Op("true"), Op("false"))

  private def next(): String = { val token = rest.head; rest = rest.tail; token }
  private def eat(token: String): Boolean = rest.head == token && { next(); true }
  private def skip[T](token: String, value: T): T = { assert(eat(token), source); value }
  private def list[T](item: => T): List[T] = if (eat(")")) Nil else { val first = item; eat(","); first :: list(item) }
  private def function(params: List[String], body: Expr) = Fun(params, if (hasReturn) Vcc("return", body) else body)
  private def not(e: Expr) = Op("if", e, no, yes)
  private def negate(e: Expr) = Op("*", e, Num(-1))

  def expr(): Expr = rest match {
    case "val" :: "(" :: _ =>
      rest = rest.drop(2)
      val (names, init) = (skip("=", list(next())), skip(";", expr()))
      Val("#t", init, names.zipWithIndex.foldRight(expr()) { case ((x, i), e) => Val(x, Proj(Id("#t"), i + 1), e) })
    case "val" :: x :: _ => rest = rest.drop(3); Val(x, skip(";", expr()), expr())
    case "vcc" :: x :: _ => rest = rest.drop(3); Vcc(x, expr())
    case "def" :: _ =>
      def defs(): List[(String, Fun)] =
        if (!eat("def")) Nil
        else { val first = (skip("(", next()), function(skip("=", list(next())), skip(";", expr()))); first :: defs() }
      Defs(defs(), expr())
    case "if" :: _ => rest = rest.drop(2); Op("if", skip(")", expr()), skip("else", expr()), expr())
    case "try" :: _ => next(); Op("try", skip("catch", expr()), expr())
    case "throw" :: _ => next(); Op("throw", expr())
    case "return" :: _ => next(); Op("call", Id("return"), expr())
    case x :: "=>" :: _ => rest = rest.drop(2); function(List(x), expr())
    case "(" :: more if more.dropWhile(_.matches("\\w+|,")).take(2) == List(")", "=>") =>
      next(); function(skip("=>", list(next())), expr())
    case _ => binary(0)
  }

  private def binary(level: Int): Expr = if (level == levels.size) unary() else {
    var left = binary(level + 1)
    while (levels(level)(rest.head)) {
      val (op, a, b) = (next(), left, binary(if (level == 0) 0 else level + 1))
      val atMost = Val("#a", a, Val("#b", b, Op("if", Op("==", Id("#a"), Id("#b")), yes, Op("<", Id("#a"), Id("#b")))))
      left = op match {
        case "||" => Op("if", a, yes, b)
        case "&&" => Op("if", a, b, no)
        case "!=" => not(Op("==", a, b))
        case "<=" => atMost
        case ">" => not(atMost)
        case ">=" => not(Op("<", a, b))
        case "-" => Op("+", a, negate(b))
        case _ => Op(op, a, b)
      }
    }
    left
  }

  private def unary(): Expr =
    if (eat("!")) not(unary())
    else if (!eat("-")) postfix(atom(next()))
    else if (hasReturn) negate(unary())
    else postfix(Num(-BigInt(next())))

  private def atom(token: String): Expr = token match {
    case "(" => list(expr()) match { case List(only) => only; case all => Op("tuple", all: _*) }
    case "true" | "false" | "Nil" => Op(token)
    case _ => if (token.head.isDigit) Num(BigInt(token)) else Id(token)
  }

  private def postfix(e: Expr): Expr =
    if (eat("(")) postfix(Op("call", e :: list(expr()): _*))
    else if (!eat(".")) e
    else postfix(next() match {
      case "isInstanceOf" => next(); Op(skip("]", next()), e)
      case "nonEmpty" => not(Op("isEmpty", e))
      case member => if (member.head == '_') Proj(e, member.tail.toInt) else Op(member, e)
    })
}
