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

$LINTER_EXEMPTION
object PlkitAdapter {
  private val prefix: String = sys.env.getOrElse("PLKIT_PREFIX", "")
  private val child = new java.util.concurrent.atomic.AtomicReference(Option.empty[Process])

  // A program that hangs can be stopped only by ending its process, and sbt is slow to start again.
  // So under sbt, the interpreter runs in a child process.
  def main(args: Array[String]): Unit = {
    val isUnderSbt = sys.props("java.class.path").contains("sbt-launch")
    if (isUnderSbt && args.isEmpty) passLinesToChild() else serve(answer)
  }

  private def passLinesToChild(): Unit = {
    forEachLine {
      case ":restart" =>
        child.getAndSet(None).foreach(_.destroyForcibly().waitFor())
        say(":restarted")
      case program =>
        val pipe = child.get().getOrElse(startChild()).getOutputStream
        new java.io.PrintStream(pipe, true, "UTF-8").println(program)
    }
    child.getAndSet(None).foreach { process =>
      process.getOutputStream.close()
      process.waitFor()
    }
  }

  // The child prints its answers itself. If it ends by itself, that is the answer.
  private def startChild(): Process = {
    val builder = javaProcess("$PACKAGE.PlkitAdapter")
    val process = builder.redirectOutput(ProcessBuilder.Redirect.INHERIT).start()
    val started = Some(process)
    child.set(started)
    val reportEnd = new Runnable {
      def run(): Unit = {
        val status = process.waitFor()
        if (child.compareAndSet(started, None)) say("crash: it ended with exit status: " + status.toString)
      }
    }
    new Thread(reportEnd).start()
    process
  }

$PROTOCOL
}
