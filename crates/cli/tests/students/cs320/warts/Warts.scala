package cs320warts

import org.wartremover.{WartTraverser, WartUniverse}
import scala.tools.nsc.Global

/** A rule that bans each tree for which `isBanned` holds, unless an annotation allows it. */
abstract class Ban(message: String) extends WartTraverser {
  protected def isBanned(compiler: Global)(tree: compiler.Tree): Boolean

  def apply(u: WartUniverse): u.Traverser = new u.Traverser {
    // This version of WartRemover cannot report to Scala 2.13.16, so the compiler is told directly.
    private val compiler = u.universe.asInstanceOf[Global]

    override def traverse(tree: u.universe.Tree): Unit = {
      val compilerTree = tree.asInstanceOf[compiler.Tree]
      val isGenerated = compilerTree.isDef && compilerTree.symbol.isSynthetic
      if (isGenerated || hasWartAnnotation(u)(tree)) ()
      else if (isBanned(compiler)(compilerTree)) compiler.reporter.error(compilerTree.pos, message)
      else super.traverse(tree)
    }
  }
}

object TryCatch extends Ban("try is banned") {
  protected def isBanned(compiler: Global)(tree: compiler.Tree): Boolean = tree match {
    case _: compiler.Try => true
    case _ => false
  }
}

object MutableDataStructures extends Ban("mutable data is banned") {
  private val packages = List("java.util", "scala.collection.mutable", "scala.collection.concurrent")
  private val types = Set("Array", "Iterator", "StringBuilder")

  protected def isBanned(compiler: Global)(tree: compiler.Tree): Boolean = {
    val typeName = Option(tree.tpe).fold("")(_.typeConstructor.toString)
    types(typeName) || packages.exists(typeName.contains)
  }
}
