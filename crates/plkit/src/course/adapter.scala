// Lets $COMMAND test your interpreter. Save this file in the course's template as
//
//   $FOLDER/scala/$PACKAGE/PlkitAdapter.scala
//
// See that `sbt Test/compile` succeeds, and then run this in the same folder:
//
//   $COMMAND check --lang $VARIANT --prefix plkit: -- sbt "$TASK/runMain $PACKAGE.PlkitAdapter"
//
// On Windows, write sbt.bat for sbt. Your own prints go to standard error, and do no harm.

package $PACKAGE

import java.util.concurrent.atomic.AtomicReference

object PlkitAdapter {
  // The stack of an interpreter that passes continuations grows with every step.
  private val stackBytes: Long = 64L * 1024 * 1024

  def main(args: Array[String]): Unit = {
    val prefix = sys.env.getOrElse("PLKIT_PREFIX", "")
    val answers = System.out
    System.setOut(System.err)
    scala.io.Source.stdin.getLines().foreach { program =>
      val line = answer(program).replaceAll("\\s+", " ").take(1000000)
      // The line break ends whatever sbt has left on the line.
      answers.println("\n" + prefix + line)
      answers.flush()
    }
    System.setOut(answers)
  }

  private def answer(program: String): String =
    attempt(() => Implementation.$ENTRY(program)) match {
      case Right(value) => value
      case Left(PLError(message)) => $ERROR
      case Left(crash) => "crash: " + describe(crash)
    }

  // Making the message may itself overflow the stack, if it prints a cyclic closure.
  private def describe(crash: Throwable): String = {
    val frames = crash.getStackTrace.toList
    val place = frames.find(_.getClassName.startsWith("$PACKAGE.")).fold("")(" at " + _.toString)
    attempt(() => crash.toString.take(150)).fold(_ => crash.getClass.getName, text => text) + place
  }

  // A thread's handler gets every exception, a StackOverflowError too.
  private def attempt(work: () => String): Either[Throwable, String] = {
    val result = new AtomicReference[Either[Throwable, String]](Right(""))
    val task = new Runnable {
      def run(): Unit = result.set(Right(Console.withOut(System.err)(work())))
    }
    val thread = new Thread(Thread.currentThread().getThreadGroup, task, "interpreter", stackBytes)
    thread.setUncaughtExceptionHandler(new Thread.UncaughtExceptionHandler {
      def uncaughtException(thread: Thread, crash: Throwable): Unit = result.set(Left(crash))
    })
    thread.start()
    thread.join()
    result.get()
  }
}
