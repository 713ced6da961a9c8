"""The gerotor: a trochoidal gear set, as a pump or as an orbital motor."""
