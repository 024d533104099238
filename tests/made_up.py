"""Made-up files in each format. Every log holds the same two receptions, at QG62lp on 6 m."""

import io
import json
import zipfile

import openpyxl

from geo_es.readers.decoding.source import Source

# Time, call and locator of each reception.
HEARD = [("2009-01-02T23:04:00Z", "Q7AAA", "QE38eu"), ("2009-01-25T01:30:00Z", "Q5BBB", "PF95mk")]


def file(content, name="made-up"):
    return Source.from_bytes(name, content.encode() if isinstance(content, str) else content)


def adif(**fields):
    usual = {"call": "Q7AAA", "qso_date": "20090102", "time_on": "2304", "freq": "50.057"}
    fields = usual | {"gridsquare": "QE38eu", "my_gridsquare": "QG62lp"} | fields
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in fields.items() if value is not None) + "<eor>\n"


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(members, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", compression) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


LOGS = {
    "adi": "Made up <adif_ver:5>3.1.4 <eoh>\n"
    + adif(comment="über")
    + adif(call="Q5BBB", qso_date="20090125", time_on="013000", gridsquare="PF95mk"),
    "adx": """<?xml version="1.0" encoding="UTF-8"?>
<ADX><HEADER><!-- made up: <RECORD> --></HEADER><RECORDS>
<RECORD><CALL>Q7AAA</CALL><QSO_DATE>20090102</QSO_DATE><TIME_ON>2304</TIME_ON><BAND>6m</BAND>
<GRIDSQUARE>QE38eu</GRIDSQUARE><MY_GRIDSQUARE>QG62lp</MY_GRIDSQUARE></RECORD>
<RECORD><CALL>Q5BBB</CALL><QSO_DATE>20090125</QSO_DATE><TIME_ON>0130</TIME_ON><FREQ>50.1</FREQ>
<GRIDSQUARE>PF95mk</GRIDSQUARE><MY_GRIDSQUARE>QG62lp</MY_GRIDSQUARE></RECORD>
</RECORDS></ADX>
""",
    "cabrillo": """START-OF-LOG: 3.0
SOAPBOX: made up
QSO: 50 CW 2009-01-02 2304 Q4OWN QG62lp Q7AAA QE38eu
QSO: 50110 PH 2009-01-25 0130 Q4OWN 59 002 QG62lp Q5BBB 57 014 PF95mk 0
END-OF-LOG:
""",
    "edi": """[REG1TEST;1]
PCall=Q4OWN
PWWLo=QG62LP
PBand=50 MHz
[Remarks]
made up; PWWLo=AA00aa
[QSORecords;2]
090102;2304;Q7AAA;2;549;001;559;003;;QE38EU;1648;;;;
090125;0130;Q5BBB;1;59;002;57;014;;PF95MK;1548;;;;
""",
    "wsjtx_all": """090102_230400    50.313 Rx MSK144   -8  0.2 1200 CQ DX Q7AAA QE38eu
090102_230415    50.313 Tx FT8       0  0.0 1500 Q7AAA Q4OWN QG62
090125_013000    50.313 Rx FT8     -12  0.1  800 Q4OWN Q5BBB PF95mk      a2
""",
    "jtdx_all": """20090102_230000  50.313 MHz  FT8
20090102_230400  -8  0.2 1200 ~ CQ Q7AAA QE38eu      ^
20090102_230415.031(0)  Transmitting 50.313 MHz + 1500Hz  FT8:  Q7AAA Q4OWN -08
20090125_013000 -12 -0.1  800 ~ Q4OWN Q5BBB PF95mk
""",
    "wsjtx_log": """2009-01-02,23:04:00,2009-01-02,23:05:00,Q7AAA,QE38eu,50.314,FT8,-08,-10,,,,
2009-01-25,01:30:00,2009-01-25,01:31:15,Q5BBB,PF95mk,50.314,FT8,-12,-03,,"made up, this",,ES
""",
    "wspr_all": """090102 2304 -21  0.40  50.2944800  <Q7AAA> QE38EU 30   0  0.3  1  1  0  0  9  1  400
090125 0130 -18  1.10  50.2945100  <Q5BBB> PF95MK 23  -1  0.4  1  1  0  0  5  1  500
""",
    "wspr_archive": """1001,1230937440,Q4OWN,QG62lp,-21,50.294480,Q7AAA,QE38eu,30,0,1648,24,50,2.6.1,1
1002,1232847000,Q4OWN,QG62lp,-18,50.294510,Q5BBB,PF95mk,23,-1,1548,64,50,,1
""",
    "wspr_query": "Timestamp\tCall\tMHz\tSNR\tDrift\tGrid\tPwr\tReporter\tRGrid\tkm\taz\tMode\n"
    " 2009-01-02 23:04 \t Q7AAA \t 50.29448 \t -21 \t 0 \t QE38eu \t 1 \t Q4OWN \t QG62lp \t 1648 \t 24 \t W-2\n"
    " 2009-01-25 01:30 \t Q5BBB \t 50.29451 \t -18 \t 0 \t PF95mk \t 1 \t Q4OWN \t QG62lp \t 1548 \t 64 \t W-2\n",
    "pskreporter": """<?xml version="1.0"?>
<receptionReports><activeReceiver callsign="Q1XYZ" locator="JO01"/>
<receptionReport receiverCallsign="Q4OWN" receiverLocator="QG62lp" senderCallsign="Q7AAA"
 senderLocator="QE38eu" frequency="50314200" flowStartSeconds="1230937440"/>
<receptionReport receiverCallsign="Q4OWN" receiverLocator="QG62lp" senderCallsign="Q5BBB"
 senderLocator="PF95mk" frequency="50314200" flowStartSeconds="1232847000"/>
</receptionReports>
""",
    "cluster": """Q4OWN de Q0NODE 25-Jan-2009 0200Z dxspider >
  50057.0 Q7AAA        2-Jan-2009 2304Z 549 QG62LP<ES>QE38EU      <Q4OWN>
  50110.0 Q5BBB       25-Jan-2009 0130Z QG62LP(ES)PF95MK tnx      <Q4OWN>
""",
    "mshv_all": """UTC Date: 2009 01 02
02|RX 50313 FT8|230400|-8|0.2|55|CQ Q7AAA QE38eu||0.8|1200
UTC Date: 2009 01 25
25|RX 50313 FT8|013000|-12|0.1|-40|Q4OWN Q5BBB PF95mk|AP1|0.6|800
""",
    "mshv_log": """[QSORecords; MSHV LOG FILE ID=made-up]
20090102;2304;20090102;2305;Q7AAA;13;-08;-10;QE38eu;50M;50313;;;;;;;0;00;0;00;1648;;;;;;;
20090125;0130;20090125;0131;Q5BBB;13;-12;-03;PF95mk;50M;50313;;;;;;;0;00;0;00;1548;;;;;;;
""",
    "js8call": """2009-01-02 23:00:00  50.318 MHz  JS8
2009-01-02 23:04:00  -8  0.2 1200 A  0123456789ab         3   Q7AAA: @ALLCALL CQ CQ QE38eu
2009-01-25 01:30:00 -12  0.1  800 A  0123456789ac         3   Q5BBB: @HB HEARTBEAT PF95mk
""",
    "old_wsjtx_all": """2009-01-02 23:00  50.276 MHz  JT65
2304  -8  0.2 1200 # CQ Q7AAA QE38eu
2009-01-25 01:00  50.280 MHz  MSK144
013000   3  7.5 1500 &  CQ Q5BBB PF95mk        2  0  0.4
""",
    "old_wsjtx_log": """2009-Jan-02,23:04,Q7AAA,QE38eu,50.276,JT65,-08,-10,20,,
2009-Jan-25,01:30,Q5BBB,PF95mk,50.276,JT65,-12,-03,20,,
""",
    "wspr_live": '1,"2009-01-02 23:04:00",50,"Q4OWN",-27.35,152.96,"QG62lp","Q7AAA",-41.15,146.38,"QE38eu",'
    '1648,24,200,50294480,30,-21,0,"2.6",1\n'
    '2,"2009-01-25 01:30:00",50,"Q4OWN",-27.35,152.96,"QG62lp","Q5BBB",-34.56,139.04,"PF95mk",'
    '1548,64,235,50294510,23,-18,0,"2.6",1\n',
    "wspr_live_json": json.dumps(
        {
            "data": [
                {"time": time, "rx_loc": "QG62lp", "tx_sign": call, "tx_loc": locator, "frequency": 50294480}
                for time, call, locator in HEARD
            ]
        },
        indent=1,
    ),
    "web_cluster": """Q4OWN   50.057  Q7AAA  QG62LP<ES>QE38EU 549  2304z 02 Jan 2009
Q4OWN   50.110  Q5BBB  QG62LP ES PF95MK  0130z 25 Jan 2009
""",
    "hamlog": '"Q7AAA","09/01/03","08:04J","549","559","50.057","CW","","QE38eu","J  ","","","","","0"\n'
    '"Q5BBB","09/01/25","01:30U","59","57","50.110","SSB","","PF95mk","J  ","","","","","0"\n',
    "table": """Date,Time,Call,My locator,Locator,Freq (MHz),Note
2009-01-02,23:04,Q7AAA,QG62lp,QE38eu,50.057,café
2009-01-25,01:30,Q5BBB,QG62lp,PF95mk,50.110,"two, words"
""",
}


def sao(
    code="CN53L", foes=9.4, height=92.0, clock="230300", letter="/", stop_khz=20000, position=(-34.05, 150.67), fof2=6.1
):
    values = [9999.0] * 49
    values[0], values[5], values[13] = fof2, foes, height
    counts = dict.fromkeys(range(1, 81), 0) | {1: 4, 2: 1, 3: 41, 4: 49, 7: 3, 54: 49, 55: 49, 80: 4}
    index, numbers = "".join(f"{n:3}" for n in counts.values()), "".join(f"{value:8.3f}" for value in values)
    lines = [index[:120], index[120:], f"  1.400-60.000{position[0]:7.3f}{position[1]:7.3f}"]
    lines += [f"DPS-4D 000/{code}, NAME Made-up", f"FF20090020102{clock}00000011010000050{stop_khz:05}"]
    lines += [numbers[at : at + 120] for at in range(0, len(numbers), 120)]
    return "\n".join([*lines, " 200.000 205.000 210.000", "/////" + letter + "/" * 43, "/" * 49, ""])


def giro(rows, code="CN53L", columns="foEs QD h`Es QD fbEs QD", status=""):
    return (
        "# Global Ionospheric Radio Observatory (GIRO), made up for tests\n"
        f"# Location: GEO ( 34.05 S   150.67 E ), URSI-Code {code}, MADE UP\n"
        "# Requested by unknown guest from IP:192.0.2.77\n"
        + (f"# STATUS: {status}\n" if status else "")
        + (f"# Time                    CS   {columns}\n" if columns else "")
        + "".join(f"{row}\n" for row in rows)
    )


# Each holds Camden at 23:03 on the day of the first reception: foEs 9.4 MHz at 92 km (kc2g has no height).
SOUNDINGS = {
    "sao": sao(),
    "sao_xml": """<?xml version="1.0"?>
<!DOCTYPE SAORecordList SYSTEM "saoxml.dtd">
<SAORecordList><SAORecord URSICode="CN53L" StartTimeUTC="2009-01-02 -002 23:03:00.000" GeoLatitude="-34.05"
 GeoLongitude="150.67"><CharacteristicList><URSI ID="00" Val="6.1"/><URSI ID="30" Val="9.4" QL="/" DL="/"/>
<URSI ID="34" Val="92"/></CharacteristicList></SAORecord></SAORecordList>
""",
    "giro": giro(["2009-01-02T23:03:00.000Z   0  9.40 //  92.0 //  --- __"]),
    "giro_old": "# Location: GEO -34.05N 150.67E, URSI-Code CN53L CAMDEN\n#Time   CS   hEs QD  foEs QD\n"
    "2009-01-02T23:03:00.000Z  -1  92.0 // 9.400 //\n",
    "kc2g": json.dumps(
        [{"foes": 9.4, "he": 105, "time": "2009-01-02T23:03:00", "station": {"code": "CN53L", "latitude": "-34.05"}}]
    ),
    "nict_automatic": "#   fmin  ,   foE   ,   h'E   ,   foEs  ,   h'Es  ,   fbEs  \n"
    "CN53L,20090103080300:  160    ,     ----,     ----,  940----,  920----,     ----\n",
    "nict_manual": "#   fmin, foE , h'E ,foEs , h'Es,fbEs \nCN53L,20090103080300: 16  ,     ,     , 94  , 92  ,     \n",
    "table": "station,time,foEs,h'Es\nCamden,2009-01-02 23:03,9.4,92\n",
    "table_ftes": "Made up\n\nIonosonde;Date;Time (UTC);ftEs [MHz];h'Es [km]\nCN53L;02.01.2009;23:03;10,16;92\n",
}

# Each lists Q7AAA on 50.057 MHz in QE38eu.
BEACONS = {
    "table": "call,MHz,grid,status\nQ7AAA/B,50.057,QE38EU,on air\n",
    "beaconspot": "Beacon List for 50MHz - 3 Feb, 2025\n\nBeacon,Frequency,Locator,Last Spotted,Last Frequency,"
    "Status,ODX(km)\nQ7AAA,50.0570,QE38EU,0000-00-00,,Operational - made up, like all here,0\n\n--- End of list ---",
    "iaru": '"Callsign";"QRG";"Locator";"Hight ASL";"Power"\n"Q7AAA";"50057";"QE38EU";"120";"20"\n',
    "fixed_width": "Freq    Call    Town             Loc     Watts  Status\n"
    "50057   Q7AAA   Made Up Heads    QE38EU  20     24\n",
    "mshv": "Q7AAA/B,50M,50057,QE38EU\n",
}
