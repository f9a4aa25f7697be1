// Tests of your $VARIANT interpreter, written by plkit. Save this file in the course's template as
//
//   $FOLDER/PlkitSpec.scala
//
// `sbt test` then runs them beside the course's tests. This command runs them alone:
//
//   sbt "$TEST_ONLY $PACKAGE.PlkitSpec"

package $PACKAGE

class PlkitSpec extends PlkitSpecBase {
$TESTS}

// The rest of this file runs the tests. Your interpreter gets a Java process of its own, because
// ending that process is the only way to stop a program that hangs.

$LINTER_EXEMPTION
abstract class PlkitSpecBase
    extends org.scalatest.funsuite.AnyFunSuite
    with org.scalatest.BeforeAndAfterAll {
  private val process = new java.util.concurrent.atomic.AtomicReference(Option.empty[PlkitProcess])

  protected def givesValue(name: String, program: String, value: String): Unit =
    addTest(name, program, value, answer => answer == value)

  // The error's message must start with `kind`, which may be empty.
  protected def givesError(name: String, program: String, kind: String): Unit = {
    val expected = ("error: " + kind).stripSuffix(": ")
    addTest(name, program, expected, answer => answer.startsWith(expected))
  }

  private def addTest(name: String, program: String, expected: String, isRight: String => Boolean) =
    test(name) {
      val answer = runningProcess().ask(program)
      if (!isRight(answer)) {
        val report = s"\n  program   $program\n  expected  $expected\n  got       $answer"
$PRINT_FAILURE        fail(report)
      }
    }

  private def runningProcess(): PlkitProcess = {
    val running = process.get().filter(_.isAlive).getOrElse(new PlkitProcess)
    process.set(Some(running))
    running
  }

  override def afterAll(): Unit = process.get().foreach(_.stop())
}

// A Java process that runs PlkitInterpreter.
$LINTER_EXEMPTION
final class PlkitProcess {
  private val process = PlkitInterpreter.javaProcess("$PACKAGE.PlkitInterpreter").start()
  private val programs = new java.io.PrintStream(process.getOutputStream, true, "UTF-8")
  private val lines = scala.io.Source.fromInputStream(process.getInputStream, "UTF-8").getLines()

  def ask(program: String): String = {
    programs.println(program)
    lines.find(_.startsWith(PlkitInterpreter.prefix)) match {
      case Some(line) => line.stripPrefix(PlkitInterpreter.prefix)
      case None if process.waitFor() == PlkitInterpreter.timeoutStatus =>
        s"no answer within ${PlkitInterpreter.secondsForOneTest} seconds"
      case None => s"crash: the process ended with status ${process.exitValue()}"
    }
  }

  def isAlive: Boolean = process.isAlive

  def stop(): Unit = process.destroy()
}

$LINTER_EXEMPTION
object PlkitInterpreter {
  val secondsForOneTest: Long = 5
  val timeoutStatus: Int = 124
  val prefix: String = "plkit:"

  def main(args: Array[String]): Unit = serve(answerInTime)

  private def answerInTime(program: String): String = {
    val timer = new java.util.Timer(true)
    val endProcess = new java.util.TimerTask {
      def run(): Unit = Runtime.getRuntime.halt(timeoutStatus)
    }
    timer.schedule(endProcess, secondsForOneTest * 1000)
    val line = answer(program)
    timer.cancel()
    line
  }

$PROTOCOL
}
