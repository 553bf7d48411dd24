<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pbscope-recording">
    <comment>PROFIBUS recording</comment>
    <comment xml:lang="cs">záznam sběrnice PROFIBUS</comment>
    <sub-class-of type="application/xml"/>
    <icon name="pbscope"/>
    <glob pattern="*.rcd"/>
  </mime-type>
</mime-info>
