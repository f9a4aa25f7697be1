package kuplrg.warts

import org.wartremover.{WartTraverser, WartUniverse}

/** Bans `try`. */
object TryCatch extends WartTraverser:
  def apply(universe: WartUniverse): universe.Traverser = new universe.Traverser(this):
    import q.reflect.*
    override def traverseTree(tree: Tree)(owner: Symbol): Unit = tree match
      case _: Try => error(tree.pos, "try is banned")
      case _      => super.traverseTree(tree)(owner)

/** Bans a definition whose type is an array. */
object Array extends WartTraverser:
  def apply(universe: WartUniverse): universe.Traverser = new universe.Traverser(this):
    import q.reflect.*
    override def traverseTree(tree: Tree)(owner: Symbol): Unit = tree match
      case definition: ValDef if definition.tpt.tpe.typeSymbol == defn.ArrayClass =>
        error(tree.pos, "arrays are banned")
      case _ => super.traverseTree(tree)(owner)
