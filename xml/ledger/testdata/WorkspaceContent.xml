<?xml version="1.0" encoding="UTF-8"?>
<WorkspaceContent xmlns="http://edk2.TianoCore.org/2008/1.0">
  <Header>
    <Name>R&amp;D &lt;board&gt;</Name>
    <AbsolutePath>C:/Users/Zoë/100%25 %5Bnew%5D %232</AbsolutePath>
    <LastModifiedDate>2026-01-31T13:30:00Z</LastModifiedDate>
    <WorkspaceContentSpecification>1.0</WorkspaceContentSpecification>
  </Header>
  <DistributionPackage>
    <Name BaseName="Demo">Demo</Name>
    <GUID Version="2.10">792FCFD0-2399-59EC-97E8-DEFED74A0B1E</GUID>
    <PkgFilename>Demo.pkg</PkgFilename>
    <ManifestFilename>Demo.manifest</ManifestFilename>
    <InstalledDate>2026-01-31T13:30:00Z</InstalledDate>
    <DistributionProperties ReadOnly="true" RePackage="false" ModifiedToolsDef="true"
      ProvidesTools="false" ProvidesMiscellaneousFiles="true" UnknownUserExtensions="false"/>
    <PackageList>
      <Package>
        <Name BaseName="DemoPkg">DemoPkg</Name>
        <GUID Version="1.0">972F2762-C812-5FA0-BE96-C314F037505C</GUID>
        <InstalledFolder>Vendor/Demo Pkg</InstalledFolder>
        <DecFilename>DemoPkg.dec</DecFilename>
        <ModuleList>
          <Module>
            <Name BaseName="_8259">8259</Name>
            <GUID Version="1.0">B42166AB-4663-5D39-8E80-B26FB115538B</GUID>
            <InstalledFolder>Vendor/Demo Pkg/8259</InstalledFolder>
            <InfFilename>8259.inf</InfFilename>
          </Module>
        </ModuleList>
      </Package>
      <Package>
        <Name BaseName="TopPkg">TopPkg</Name>
        <GUID Version="1.0">D7E9FCAB-9320-5976-8B79-70301776F295</GUID>
        <InstalledFolder>.</InstalledFolder>
        <DecFilename>TopPkg.dec</DecFilename>
      </Package>
    </PackageList>
    <ModuleList>
      <Module>
        <Name BaseName="C_____Co">C++ &amp; Co</Name>
        <GUID Version="1.0">0A3C0CD5-5A6E-5A6D-A2E5-F19F0D3FA01B</GUID>
        <InstalledFolder>Alone</InstalledFolder>
        <InfFilename>D+E%2520.inf</InfFilename>
      </Module>
    </ModuleList>
  </DistributionPackage>
  <DistributionPackage>
    <Name BaseName="Tools">Tools</Name>
    <GUID Version="1">9BD2A500-88DC-5DA4-911D-CEF4D5301243</GUID>
    <PkgFilename>Tools.pkg</PkgFilename>
    <ManifestFilename>Tools.manifest</ManifestFilename>
    <InstalledDate>2026-01-31T13:30:00Z</InstalledDate>
    <DistributionProperties ReadOnly="false" RePackage="true" ModifiedToolsDef="false"
      ProvidesTools="true" ProvidesMiscellaneousFiles="false" UnknownUserExtensions="true"/>
  </DistributionPackage>
</WorkspaceContent>
