// The linter does not read this file, so it may have `throw` and `var`.
package object cs320 {
  final case class PLError(msg: String) extends RuntimeException(msg)

  final case class Closure(fun: common.Fun, var env: Map[String, Any])

  def error(message: String): Nothing = throw new PLError(message)
}
