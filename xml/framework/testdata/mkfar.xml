<?xml version="1.0" encoding="UTF-8"?>
<!-- In MkFar's manner: no namespace, Md5Sum, empty lists, repeats, and a platform without an identity. -->
<FrameworkArchiveManifest>
  <FarHeader>
    <FarName>Old</FarName>
    <GuidValue>0ba5e000-0000-4000-8000-000000000401</GuidValue>
    <Version>1.0</Version>
    <Abstract>An old archive</Abstract>
    <Description/>
    <Copyright>Copyright (c) 2006, Example Corp.</Copyright>
    <License>Use it as you like.</License>
    <Specification>FRAMEWORK_BUILD_PACKAGING_SPECIFICATION 0x00000052</Specification>
  </FarHeader>
  <FarPackageList>
    <FarPackage>
      <FarFilename Md5Sum="11111111111111111111111111111111">Old/OldPkg/Old.spd</FarFilename>
      <GuidValue>0ba5e000-0000-4000-8000-000000000402</GuidValue>
      <Version>0.3</Version>
      <DefaultPath>Old/OldPkg</DefaultPath>
      <FarPlatformList/>
      <Contents>
        <FarFilename Md5Sum="22222222222222222222222222222222">Include/Old.h</FarFilename>
        <FarFilename Md5Sum="22222222222222222222222222222222">Include/Old.h</FarFilename>
      </Contents>
      <UserExtensions/>
    </FarPackage>
  </FarPackageList>
  <FarPlatformList>
    <FarPlatform>
      <FarFilename Md5Sum="33333333333333333333333333333333">Old/OldPkg/Old.fpd</FarFilename>
    </FarPlatform>
  </FarPlatformList>
  <Contents/>
  <UserExtensions/>
</FrameworkArchiveManifest>
