// A project with the layout, the versions and the bans of COSE212's template.

ThisBuild / scalaVersion := "3.3.3"

// The course ships its own lint rules as a jar. Here they are compiled from source.
lazy val warts = project.settings(
  libraryDependencies += ("org.wartremover" % "wartremover" % "3.1.6").cross(CrossVersion.full),
  libraryDependencies += "org.scala-lang" %% "scala3-compiler" % scalaVersion.value,
)

// The linter does not read the parser.
lazy val parser = project.settings(
  Compile / unmanagedSources += file("../Common.scala").getCanonicalFile,
)

lazy val builtInBans =
  Seq(Wart.Var, Wart.While, Wart.Throw, Wart.Return, Wart.Null, Wart.MutableDataStructures) ++
    Seq(Wart.IsInstanceOf, Wart.AsInstanceOf)
lazy val courseBans = Seq("Array", "TryCatch").map(name => Wart.custom(s"kuplrg.warts.$name"))

lazy val student = project.in(file(".")).dependsOn(parser).settings(
  libraryDependencies += "org.scalatest" %% "scalatest" % "3.2.15" % Test,
  scalacOptions ++= Seq("-deprecation", "-feature"),
  wartremoverClasspaths += (warts / Compile / packageBin).value.toURI.toString,
  wartremoverErrors ++= builtInBans ++ courseBans,
  wartremoverExcluded += baseDirectory.value / "src/main/scala/kuplrg/error.scala",
  wartremoverExcluded += baseDirectory.value / "src/test/scala/kuplrg",
  // As in the course, ScalaTest's report goes to a file.
  Test / testOptions += Tests.Argument("-fDG", "test-detail"),
)
