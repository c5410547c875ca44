<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
 <Styles>
  <Style ss:ID="tag"><NumberFormat ss:Format="00000"/></Style>
  <Style ss:ID="share"><NumberFormat ss:Format="Percent"/></Style>
  <Style ss:ID="sign"><NumberFormat ss:Format="0\%"/></Style>
 </Styles>
 <Worksheet ss:Name="Jobs">
  <Table>
   <Column ss:StyleID="tag"/>
   <Row>
    <Cell><Data ss:Type="String">Asset</Data></Cell><Cell><Data ss:Type="String">Job</Data></Cell>
    <Cell><Data ss:Type="String">Frequency</Data></Cell><Cell><Data ss:Type="String">Hours</Data></Cell>
    <Cell><Data ss:Type="String">Next due</Data></Cell><Cell><Data ss:Type="String">Tolerance</Data></Cell>
   </Row>
   <Row>
    <Cell ss:MergeDown="1"><Data ss:Type="Number">417</Data></Cell><Cell><Data ss:Type="String">Oil</Data></Cell>
    <Cell><Data ss:Type="String">Monthly</Data></Cell><Cell><Data ss:Type="Number">2</Data></Cell>
    <Cell><Data ss:Type="DateTime">2027-01-12T00:00:00.000</Data></Cell>
    <Cell ss:StyleID="share"><Data ss:Type="Number">0.1</Data></Cell>
   </Row>
   <Row>
    <Cell ss:Index="2"><Data ss:Type="String">Belt</Data></Cell><Cell><Data ss:Type="String">Annual</Data></Cell>
    <Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell>
    <Cell ss:Index="6" ss:StyleID="sign"><Data ss:Type="Number">5</Data></Cell>
   </Row>
   <Row ss:Hidden="1">
    <Cell><Data ss:Type="String">B</Data></Cell><Cell><Data ss:Type="String">Wash</Data></Cell>
    <Cell><Data ss:Type="String">Annual</Data></Cell><Cell ss:Formula="=2*4"><Data ss:Type="Number">8</Data></Cell>
    <Cell ss:Formula="=NA()"><Data ss:Type="Error">#N/A</Data></Cell>
    <Cell ss:Formula="=&quot;&quot;"><Data ss:Type="String"></Data></Cell>
   </Row>
  </Table>
 </Worksheet>
 <Worksheet ss:Name="Notes">
  <Table><Row><Cell><Data ss:Type="String">kept</Data></Cell></Row></Table>
  <WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel"><Visible>SheetHidden</Visible></WorksheetOptions>
 </Worksheet>
</Workbook>
