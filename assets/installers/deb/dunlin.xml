<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-population-protocol">
    <comment>Population protocol</comment>
    <sub-class-of type="text/plain"/>
    <icon name="dunlin"/>
    <glob pattern="*.pop"/>
  </mime-type>
</mime-info>
