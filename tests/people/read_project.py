"""Prints an MS Project file as MPXJ reads it, in JSON. It keeps Java out of the tests' own process."""

import json
import sys

import jpype
import mpxj  # noqa: F401  It adds its jars to the class path.

jpype.startJVM("-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory")
project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(sys.argv[1])
units = jpype.JClass("org.mpxj.TimeUnit")


def minutes(duration):
    return round(duration.convertUnits(units.MINUTES, project.getProjectProperties()).getDuration())


def times(item):
    return [str(item.getStart()), str(item.getFinish())]


tasks = {
    str(task.getText(1)): {
        "name": str(task.getName()),
        "times": times(task),
        "minutes": minutes(task.getDuration()),
        "after": [
            [str(link.getPredecessorTask().getText(1)), str(link.getType()), minutes(link.getLag())]
            for link in task.getPredecessors()
        ],
        "people": {
            str(each.getResource().getName()): [*times(each), minutes(each.getWork())]
            for each in task.getResourceAssignments()
        },
    }
    for task in project.getTasks()
}
print(json.dumps({"tasks": tasks, "people": [str(each.getName()) for each in project.getResources()]}))
