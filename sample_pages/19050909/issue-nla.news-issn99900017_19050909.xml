<?xml version='1.0' encoding='UTF-8'?>
<!-- Invented sample data: no such newspaper was ever printed. -->
<mets:mets xmlns:mets="http://www.loc.gov/METS/" xmlns:mods="http://www.loc.gov/mods/v3" xmlns:premis="http://www.loc.gov/standards/premis/v1" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/METS/ http://www.loc.gov/standards/mets/mets.xsd http://www.loc.gov/mods/v3 http://www.loc.gov/standards/mods/v3/mods-3-2.xsd http://www.loc.gov/standards/premis/v1 http://www.loc.gov/standards/premis/v1/PREMIS-v1-1.xsd">
  <mets:metsHdr CREATEDATE="2010-05-03T09:00:00Z" LASTMODDATE="2010-05-03T09:00:00Z">
    <mets:agent ROLE="DISSEMINATOR">
      <mets:name>Backnumber</mets:name>
    </mets:agent>
    <mets:agent ROLE="CREATOR">
      <mets:name>Backnumber sample typesetter</mets:name>
    </mets:agent>
  </mets:metsHdr>
  <mets:dmdSec ID="issue-nla.news-issn99900017_19050909">
    <mets:mdWrap MDTYPE="MODS">
      <mets:xmlData>
        <mods:mods>
          <mods:genre>newspaper issue</mods:genre>
          <mods:language>
            <mods:languageTerm type="code" authority="rfc3066">en</mods:languageTerm>
          </mods:language>
          <mods:originInfo>
            <mods:dateIssued>19050909</mods:dateIssued>
          </mods:originInfo>
          <mods:relatedItem type="host">
            <mods:titleInfo>
              <mods:title>The Wattle Creek Chronicle</mods:title>
            </mods:titleInfo>
            <mods:genre>newspaper</mods:genre>
            <mods:identifier>ISSN 99900017</mods:identifier>
            <mods:part>
              <mods:detail type="volume">
                <mods:number>XIX</mods:number>
              </mods:detail>
            </mods:part>
            <mods:part>
              <mods:detail type="issue">
                <mods:number>974</mods:number>
              </mods:detail>
            </mods:part>
          </mods:relatedItem>
        </mods:mods>
      </mets:xmlData>
    </mets:mdWrap>
  </mets:dmdSec>
  <mets:amdSec>
    <mets:techMD ID="PREMISOBJECT1">
      <mets:mdWrap MDTYPE="PREMIS">
        <mets:xmlData>
          <premis:object>
            <premis:objectIdentifier>
              <premis:objectIdentifierType>National Library of Australia</premis:objectIdentifierType>
              <premis:objectIdentifierValue>nlaImageSeq-20-b.tif</premis:objectIdentifierValue>
            </premis:objectIdentifier>
            <premis:objectCategory>file</premis:objectCategory>
            <premis:objectCharacteristics>
              <premis:format>
                <premis:formatDesignation>
                  <premis:formatName>TIFF</premis:formatName>
                  <premis:formatVersion>TIFF 6.0</premis:formatVersion>
                </premis:formatDesignation>
              </premis:format>
            </premis:objectCharacteristics>
            <premis:relationship>
              <premis:relationshipType>derivation</premis:relationshipType>
              <premis:relationshipSubType>is derivative of</premis:relationshipSubType>
              <premis:relatedObjectIdentification>
                <premis:relatedObjectIdentifierType>National Library of Australia</premis:relatedObjectIdentifierType>
                <premis:relatedObjectIdentifierValue>nlaImageSeq-20-b.tif</premis:relatedObjectIdentifierValue>
                <premis:relatedObjectSequence>0</premis:relatedObjectSequence>
              </premis:relatedObjectIdentification>
              <premis:relatedEventIdentification>
                <premis:relatedEventIdentifierType>National Library of Australia</premis:relatedEventIdentifierType>
                <premis:relatedEventIdentifierValue>deskew-nlaImageSeq-20-b.tif</premis:relatedEventIdentifierValue>
                <premis:relatedEventSequence>0</premis:relatedEventSequence>
              </premis:relatedEventIdentification>
            </premis:relationship>
          </premis:object>
        </mets:xmlData>
      </mets:mdWrap>
    </mets:techMD>
    <mets:techMD ID="PREMISOBJECT2">
      <mets:mdWrap MDTYPE="PREMIS">
        <mets:xmlData>
          <premis:object>
            <premis:objectIdentifier>
              <premis:objectIdentifierType>National Library of Australia</premis:objectIdentifierType>
              <premis:objectIdentifierValue>nlaImageSeq-20-b.xml</premis:objectIdentifierValue>
            </premis:objectIdentifier>
            <premis:objectCategory>file</premis:objectCategory>
            <premis:objectCharacteristics>
              <premis:format>
                <premis:formatDesignation>
                  <premis:formatName>XML ALTO</premis:formatName>
                  <premis:formatVersion>ALTO schema Version 1.4</premis:formatVersion>
                </premis:formatDesignation>
              </premis:format>
            </premis:objectCharacteristics>
            <premis:relationship>
              <premis:relationshipType>derivation</premis:relationshipType>
              <premis:relationshipSubType>is derivative of</premis:relationshipSubType>
              <premis:relatedObjectIdentification>
                <premis:relatedObjectIdentifierType>National Library of Australia</premis:relatedObjectIdentifierType>
                <premis:relatedObjectIdentifierValue>nlaImageSeq-20-b.tif</premis:relatedObjectIdentifierValue>
                <premis:relatedObjectSequence>0</premis:relatedObjectSequence>
              </premis:relatedObjectIdentification>
            </premis:relationship>
          </premis:object>
        </mets:xmlData>
      </mets:mdWrap>
    </mets:techMD>
    <mets:digiprovMD ID="PREMISEVENT1">
      <mets:mdWrap MDTYPE="PREMIS">
        <mets:xmlData>
          <premis:event>
            <premis:eventIdentifier>
              <premis:eventIdentifierType>National Library of Australia</premis:eventIdentifierType>
              <premis:eventIdentifierValue>deskew-nlaImageSeq-20-b.tif</premis:eventIdentifierValue>
            </premis:eventIdentifier>
            <premis:eventType>deskew</premis:eventType>
            <premis:eventDateTime>2010-05-03T09:00:00Z</premis:eventDateTime>
            <premis:eventOutcomeInformation>
              <premis:eventOutcome>filebase,nlaImageSeq-20-b.tif,skew,0,src,1bab82fb50f79e2d49b1cc88d6d38490,check,1bab82fb50f79e2d49b1cc88d6d38490</premis:eventOutcome>
            </premis:eventOutcomeInformation>
            <premis:linkingAgentIdentifier>
              <premis:linkingAgentIdentifierType>National Library of Australia</premis:linkingAgentIdentifierType>
              <premis:linkingAgentIdentifierValue>DeskewingSoftware</premis:linkingAgentIdentifierValue>
            </premis:linkingAgentIdentifier>
            <premis:linkingObjectIdentifier>
              <premis:linkingObjectIdentifierType>National Library of Australia</premis:linkingObjectIdentifierType>
              <premis:linkingObjectIdentifierValue>nlaImageSeq-20-b.tif</premis:linkingObjectIdentifierValue>
            </premis:linkingObjectIdentifier>
          </premis:event>
        </mets:xmlData>
      </mets:mdWrap>
    </mets:digiprovMD>
    <mets:digiprovMD ID="PREMISAGENT1">
      <mets:mdWrap MDTYPE="PREMIS">
        <mets:xmlData>
          <premis:agent>
            <premis:agentIdentifier>
              <premis:agentIdentifierType>National Library of Australia</premis:agentIdentifierType>
              <premis:agentIdentifierValue>DeskewingSoftware</premis:agentIdentifierValue>
            </premis:agentIdentifier>
            <premis:agentName>Backnumber sample typesetter</premis:agentName>
            <premis:agentType>deskewing software</premis:agentType>
          </premis:agent>
        </mets:xmlData>
      </mets:mdWrap>
    </mets:digiprovMD>
  </mets:amdSec>
  <mets:fileSec>
    <mets:fileGrp USE="IMAGEpage">
      <mets:file ID="nlaImageSeq-20-b.tif" ADMID="PREMISOBJECT1" MIMETYPE="image/tif" SIZE="129164" CHECKSUMTYPE="MD5" CHECKSUM="1bab82fb50f79e2d49b1cc88d6d38490">
        <mets:FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="pages/nlaImageSeq-20-b.tif"/>
      </mets:file>
    </mets:fileGrp>
    <mets:fileGrp USE="ALTOpage">
      <mets:file ID="nlaImageSeq-20-b.xml" ADMID="PREMISOBJECT2" MIMETYPE="text/xml" SIZE="118135" CHECKSUMTYPE="MD5" CHECKSUM="7f49c82156348e53e5fe09faf40f0533">
        <mets:FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="pages/nlaImageSeq-20-b.xml"/>
      </mets:file>
    </mets:fileGrp>
  </mets:fileSec>
  <mets:structMap ID="structmap1" TYPE="physical">
    <mets:div TYPE="issue" DMDID="issue-nla.news-issn99900017_19050909">
      <mets:div ID="divpage1" TYPE="page" ORDER="1">
        <mets:fptr FILEID="nlaImageSeq-20-b.tif"/>
        <mets:fptr FILEID="nlaImageSeq-20-b.xml"/>
      </mets:div>
    </mets:div>
  </mets:structMap>
</mets:mets>
