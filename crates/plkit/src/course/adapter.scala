// Lets $COMMAND test your interpreter. Save this file in the course's template as
//
//   $FOLDER/PlkitAdapter.scala
//
// Then run these two commands in the folder that has build.sbt:
//
//   sbt Test/compile
//   $COMMAND check --lang $VARIANT --prefix plkit: -- sbt "$RUN_MAIN $PACKAGE.PlkitAdapter"
//
// On Windows, write sbt.bat for sbt. Your own prints do no harm.

package $PACKAGE

$LINTER_EXEMPTIONobject PlkitAdapter {
  def main(args: Array[String]): Unit = serve(sys.env.getOrElse("PLKIT_PREFIX", ""), answer)

$PROTOCOL
}
