package kuplrg

final case class PLError(msg: String) extends RuntimeException(msg)

def error(message: String): Nothing = throw new PLError(message)
