<?xml version="1.0" encoding="UTF-8"?>
<!-- Every element and attribute of a FAR manifest, once. -->
<FrameworkArchiveManifest xmlns="http://www.TianoCore.org/2006/Edk2.0">
<FarHeader>
  <FarName>Full</FarName><GuidValue>11111111-2222-3333-4444-555555555555</GuidValue><Version>1.0</Version>
  <Abstract>An archive</Abstract><Description>d</Description><Copyright>c</Copyright><License URL="License.txt">l</License>
  <Specification>A 1</Specification>
</FarHeader>
<FarPackageList><FarPackage>
  <FarFilename Md5sum="0123456789abcdef0123456789abcdef" FarGuid="11111111-2222-3333-4444-555555555555">P/P.spd</FarFilename>
  <GuidValue>11111111-2222-3333-4444-555555555556</GuidValue><Version>1.2.3</Version><DefaultPath>P</DefaultPath>
  <FarPlatformList><FarPlatform>
    <FarFilename>P.fpd</FarFilename><GuidValue>11111111-2222-3333-4444-555555555557</GuidValue><Version>1</Version>
    <UserExtensions UserID="Example" Identifier="i"/>
  </FarPlatform></FarPlatformList>
  <Contents><FarFilename>a.c</FarFilename></Contents>
  <UserExtensions UserID="Example" Identifier="i"/>
</FarPackage></FarPackageList>
<FarPlatformList><FarPlatform>
  <FarFilename>Q.fpd</FarFilename><GuidValue>11111111-2222-3333-4444-555555555558</GuidValue><Version>1</Version>
</FarPlatform></FarPlatformList>
<Contents><FarFilename>b.txt</FarFilename></Contents>
<UserExtensions UserID="Example" Identifier="i"/>
</FrameworkArchiveManifest>
