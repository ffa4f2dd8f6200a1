<?xml version="1.0" encoding="UTF-8"?>
<FrameworkArchiveManifest xmlns="http://www.TianoCore.org/2006/Edk2.0">
	<FarHeader>
		<FarName>Lamps &amp; &lt;Lights&gt;</FarName>
		<GuidValue>1D3C0DA2-EAC7-5883-AB57-B8856A45FB1F</GuidValue>
		<Version>2.0</Version>
		<Abstract>Framework archive: Lamps</Abstract>
		<Description></Description>
		<Copyright></Copyright>
		<License>Use it as you like.
No warranty.</License>
		<Specification>FRAMEWORK_BUILD_PACKAGING_SPECIFICATION   0x00000052</Specification>
	</FarHeader>
	<FarPackageList>
		<FarPackage>
			<FarFilename Md5sum="f80fbc8f143a8c2a24eb3972617ee6ba">BoardPkg/BoardPkg.spd</FarFilename>
			<GuidValue>0ba5e000-0000-4000-8000-000000000002</GuidValue>
			<Version>1.0</Version>
			<DefaultPath>BoardPkg</DefaultPath>
			<FarPlatformList>
				<FarPlatform>
					<FarFilename Md5sum="2502b208013bca50db70dfd55749d845">Board.fpd</FarFilename>
					<GuidValue>0ba5e000-0000-4000-8000-000000000301</GuidValue>
					<Version>1.0</Version>
				</FarPlatform>
			</FarPlatformList>
			<Contents>
				<FarFilename Md5sum="9b5b7fac232f2a8c6a759a7f26530b15">Meter/Calibrate.efi</FarFilename>
				<FarFilename Md5sum="bb00d5f8d5998e8bc89c363fa1337802">Meter/Meter.efi</FarFilename>
				<FarFilename Md5sum="e64c2c37c2b1bf5f5c7cd096ca49f659">Meter/Meter.msa</FarFilename>
				<FarFilename Md5sum="76048236ec6d2310a31bd30a663bbfdb">Meter/Scale.bmp</FarFilename>
			</Contents>
			<UserExtensions UserID="Example" Identifier="Shelf"><Row xmlns="urn:example">4</Row></UserExtensions>
		</FarPackage>
		<FarPackage>
			<FarFilename Md5sum="bd4b5d3e076e55df5363e9d97d8415aa">CorePkg/CorePkg.spd</FarFilename>
			<GuidValue>0ba5e000-0000-4000-8000-000000000001</GuidValue>
			<Version>0.3</Version>
			<DefaultPath>CorePkg</DefaultPath>
			<Contents>
				<FarFilename Md5sum="bf0dd6e7401bf89f7e9436abd74bd3e0">Include/Core.h</FarFilename>
				<FarFilename Md5sum="3029dd9dd3341ee2609af9cbd339b9c1">Include/Library/LampLib.h</FarFilename>
				<FarFilename Md5sum="d275c84a33c1e901c0345884eb7ccf06">Include/x64/Bind.h</FarFilename>
				<FarFilename Md5sum="0d0cbb6c4a233f0f60bf58b2e8561b35">LampDxe/Blink.c</FarFilename>
				<FarFilename Md5sum="4efbbe0acc55e8aa7f99ed5e5e179ef9">LampDxe/Ia32/Port.S</FarFilename>
				<FarFilename Md5sum="e60f614f855a9c19738728a80494a34e">LampDxe/Ia32/Port.asm</FarFilename>
				<FarFilename Md5sum="628e937d29dc6323beeb95ad29cc969d">LampDxe/Lamp.c</FarFilename>
				<FarFilename Md5sum="9e681257bea93c15424029a2272d80a4">LampDxe/Lamp.dxs</FarFilename>
				<FarFilename Md5sum="869dd302ebcb8b68b99fbcdfff7d1772">LampDxe/Lamp.msa</FarFilename>
				<FarFilename Md5sum="50de692c0ef37ec5927766737e4ace3f">LampDxe/Table.c</FarFilename>
				<FarFilename Md5sum="41439a0eb55782a69bc93c4f933593d5">LampDxe/Wiring.txt</FarFilename>
				<FarFilename Md5sum="11caba9cb099dcda25059d4d4fb7e81c">LampPei/LampPei.c</FarFilename>
				<FarFilename Md5sum="375a66892bfbabc52448a43de34312cd">LampPei/LampPei.msa</FarFilename>
				<FarFilename Md5sum="d2e18c1b717c0d8db9445b697ed7dbee">Library/LampLib/LampLib.c</FarFilename>
				<FarFilename Md5sum="70c408d947a9399d8971da9fdf558e7f">Library/LampLib/LampLib.msa</FarFilename>
			</Contents>
		</FarPackage>
		<FarPackage>
			<FarFilename Md5sum="54ad1af0c0ab6a48f9f12cfb631bbabc">CorePkg/NewPkg/NewPkg.dec</FarFilename>
			<GuidValue>48BE1088-DF71-5608-9FAA-9FD0CF41C10C</GuidValue>
			<Version>16</Version>
			<DefaultPath>CorePkg/NewPkg</DefaultPath>
			<Contents>
				<FarFilename Md5sum="54ad1af0c0ab6a48f9f12cfb631bbabc">NewPkg.dec</FarFilename>
			</Contents>
			<UserExtensions UserID="edkpack" Identifier="package">
				<edkpack xmlns="urn:edkpack:extension" Format="1" readOnly="true"/>
			</UserExtensions>
		</FarPackage>
	</FarPackageList>
	<FarPlatformList>
		<FarPlatform>
			<FarFilename Md5sum="015960cba581b50134459e56aeaecc4d">Platforms/Bench.fpd</FarFilename>
			<GuidValue>0ba5e000-0000-4000-8000-000000000302</GuidValue>
			<Version>1.0</Version>
		</FarPlatform>
	</FarPlatformList>
	<Contents>
		<FarFilename Md5sum="5ae64b17823459d0135303636f7ce3cd">Read Me &amp; Co.txt</FarFilename>
		<FarFilename Md5sum="461ffa789d17b82b27263b65eb7fc580">Tools/flash</FarFilename>
	</Contents>
	<UserExtensions UserID="Example" Identifier=""><Team xmlns="urn:example">Lighting</Team></UserExtensions>
	<UserExtensions UserID="edkpack" Identifier="distribution">
		<edkpack xmlns="urn:edkpack:extension" Format="1" vendor="Example Corp." date="2024-05-06T07:08:09Z">
			<version Was="2.0">2.0-beta</version>
			<abstract Key="">
				<text Was="Framework archive: Lamps">Lamps</text>
			</abstract>
			<tools name="Flasher">
				<files path="Tools/flash" executable="true" os="GenericNix"/>
			</tools>
			<extensions At="2" userId="Example" identifier="Note" text="Text, which the schema does not allow here."/>
		</edkpack>
	</UserExtensions>
</FrameworkArchiveManifest>
