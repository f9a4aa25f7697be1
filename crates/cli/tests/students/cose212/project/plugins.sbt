addSbtPlugin("org.wartremover" % "sbt-wartremover" % "3.1.6")
