  // Some programs recurse more deeply than Java's usual stack allows.
  private val stackBytes: Long = 64L * 1024 * 1024

  // Without a console, sbt replaces System.in with an empty stream. These are the real streams.
  private val input = new java.io.FileInputStream(java.io.FileDescriptor.in)
  private val output =
    new java.io.PrintStream(new java.io.FileOutputStream(java.io.FileDescriptor.out), true, "UTF-8")

  private def forEachLine(action: String => Unit): Unit =
    scala.io.Source.fromInputStream(input, "UTF-8").getLines().foreach(action)

  // The first line break ends whatever sbt has left on the line.
  private def say(text: String): Unit =
    output.println("\n" + prefix + text.replaceAll("\\s+", " ").take(1000000))

  // Reads one program on each line, and answers each with one line.
  private def serve(respond: String => String): Unit = {
    // The interpreter must not read the next program, or print among the answers.
    System.setIn(new java.io.ByteArrayInputStream(Array.emptyByteArray))
    System.setOut(System.err)
    forEachLine(program => say(respond(program)))
  }

  // Prepares a Java process that runs `mainClass` with the argument "child".
  def javaProcess(mainClass: String): ProcessBuilder = {
    val javaCommand = java.nio.file.Paths.get(sys.props("java.home"), "bin", "java").toString
    val builder = new ProcessBuilder(javaCommand, mainClass, "child")
    val files = classPath(Option(getClass.getClassLoader))
    builder.environment().put("CLASSPATH", files.mkString(java.io.File.pathSeparator))
    builder.redirectError(ProcessBuilder.Redirect.INHERIT)
  }

  // Under sbt, the property java.class.path has only sbt's launcher. The class loaders have the rest.
  private def classPath(loader: Option[ClassLoader]): List[String] = loader match {
    case Some(withUrls: java.net.URLClassLoader) =>
      val own = withUrls.getURLs.toList.map(url => new java.io.File(url.toURI).getPath)
      own ++ classPath(Option(withUrls.getParent))
    case Some(other) => classPath(Option(other.getParent))
    case None => List(sys.props("java.class.path"))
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
