  // The stack of an interpreter that passes continuations grows with every step.
  private val stackBytes: Long = 64L * 1024 * 1024

  // Reads one program on each line, and answers each with a line that starts with `prefix`.
  private def serve(prefix: String, respond: String => String): Unit = {
    // Without a console, sbt replaces System.in with an empty stream. These are the real streams.
    val programs = new java.io.FileInputStream(java.io.FileDescriptor.in)
    val output = new java.io.FileOutputStream(java.io.FileDescriptor.out)
    val answers = new java.io.PrintStream(output, true, "UTF-8")
    // The interpreter must not read the next program, or print among the answers.
    System.setIn(new java.io.ByteArrayInputStream(Array.emptyByteArray))
    System.setOut(System.err)
    scala.io.Source.fromInputStream(programs, "UTF-8").getLines().foreach { program =>
      val line = respond(program).replaceAll("\\s+", " ").take(1000000)
      // The first line break ends whatever sbt has left on the line.
      answers.println("\n" + prefix + line)
    }
  }

  private def answer(program: String): String =
    attempt(() => Implementation.$ENTRY(program)) match {
      case Right(value) => value
      case Left(PLError(message)) => $ERROR
      case Left(crash) => "crash: " + describe(crash)
    }

  // Making the message may itself overflow the stack, if it prints a cyclic closure.
  private def describe(crash: Throwable): String = {
    val message = attempt(() => crash.toString.take(150)).fold(_.toString, text => text)
    val frame = crash.getStackTrace.find(_.getClassName.startsWith("$PACKAGE."))
    message + frame.fold("")(" at " + _.toString)
  }

  // Runs `work` in a thread, whose handler gets every exception, a StackOverflowError too.
  private def attempt(work: () => String): Either[Throwable, String] = {
    val result = new java.util.concurrent.atomic.AtomicReference[Either[Throwable, String]]()
    val task = new Runnable {
      def run(): Unit = Console.withIn(System.in) {
        Console.withOut(System.err)(result.set(Right(work())))
      }
    }
    val thread = new Thread(Thread.currentThread().getThreadGroup, task, "interpreter", stackBytes)
    thread.setUncaughtExceptionHandler((_, crash) => result.set(Left(crash)))
    thread.start()
    thread.join()
    result.get()
  }
