// A project with the layout, the versions and the bans of CS320's template.

ThisBuild / scalaVersion := "2.13.16"

// WartRemover 2.4.10 stands in for the course's version, which needs no such override.
lazy val linter = Seq(
  wartremoverCrossVersion := CrossVersion.binary,
  dependencyOverrides += "org.wartremover" %% "wartremover" % "2.4.10"
)

// The course ships its own lint rules as a jar. Here they are compiled from source.
lazy val warts = project.settings(
  linter,
  libraryDependencies += "org.wartremover" %% "wartremover" % "2.4.10"
)

lazy val macros = project.settings(
  linter,
  libraryDependencies += scalaOrganization.value % "scala-reflect" % scalaVersion.value
)

// The linter does not read the parser.
lazy val parser = project.settings(
  linter,
  Compile / unmanagedSources += file("../Common.scala").getCanonicalFile
)

lazy val builtInBans =
  Seq(Wart.Var, Wart.While, Wart.Throw, Wart.Return, Wart.Null, Wart.IsInstanceOf, Wart.AsInstanceOf)
lazy val courseBans =
  Seq("MutableDataStructures", "TryCatch").map(name => Wart.custom(s"cs320warts.$name"))

// The linter reads the tests too.
lazy val core = project.dependsOn(macros, parser).settings(
  linter,
  libraryDependencies += "org.scalatest" %% "scalatest" % "3.2.0" % Test,
  scalacOptions ++= Seq("-deprecation", "-feature", "-Xlint:unused"),
  wartremoverClasspaths += (warts / Compile / packageBin).value.toURI.toString,
  wartremoverErrors ++= builtInBans ++ courseBans,
  wartremoverExcluded += baseDirectory.value / "src/main/scala/package.scala"
)

// As in the course, the root has no sources, so `runMain` needs `core/` in front.
lazy val root = project.in(file(".")).aggregate(core, macros).settings(linter)
