import { describe, expect, it } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { openSource } from "../../../core/data/dataSet";
import type { ReadOptions } from "../../../core/data/read/options";
import { sourceOfText } from "../../../core/data/read/source";
import { tableToRows } from "../../../core/data/rows";
import { importText } from "../../../core/usecases/importTable";

/** A bar stands for a line end. */
const read = (text: string, options?: ReadOptions) =>
  importText(text.replaceAll("|", "\n"), "t.csv", options);
const column = async (at: number, text: string, options?: ReadOptions) =>
  cellsOf((await read(text, options)).table.columns[at]);
const codes = async (text: string) => (await read(text)).notices.map(({ code }) => code);
const shape = async (text: string, options?: ReadOptions) => {
  const { table } = await read(text, options);
  return [table.columns.map(({ name, type }) => `${name}:${type[0]}`).join(), table.rowCount];
};

describe("totals", () => {
  const FARMS = "farm,sheep,wool|Ash,30,91.5|Birch,45,120|Cedar,12,40.25";

  it.each(
    Object.entries({
      "a total": `${FARMS}|Total,87,251.75`,
      "after a gap, with a note": `${FARMS}||TOTAL:,87,251.75||Source: our books`,
      "no label": `${FARMS}|,87,251.75`,
      "no label, and a rate": "farm,sheep,lost|Ash,1204,4.5%|Birch,310,6%|Cedar,95,3%|,1609,4.7%",
      ...Object.fromEntries(
        "Totaux,Sous-totaux,Totais,Totalen,Summen,Sumas,Итоги"
          .split(",")
          .map((word) => [word, `${FARMS}|${word},87,251.75`]),
      ),
      "one figure": `${FARMS}|Total,,251.75`,
      "a rounded average": `${FARMS}|Average,29,83.92`,
      "a block of statistics": `${FARMS}|Sum,87,251.75|Mean,29,83.9|Min,12,40.25|Max,45,120`,
      "statistics first": `${FARMS}|Min,12,40.25|Max,45,120|Average,29,83.92`,
      "a longer label": `${FARMS}|All farms (3),87,251.75`,
      Japanese: `${FARMS}|合計,87,251.75`,
      German:
        "Hof;Schafe;Erlös|Ash;30;1.091,50 €|Birch;45;120,00 €|Cedar;12;40,25 €|Gesamtergebnis;87;1.251,75 €",
      "above the rows": "farm,sheep,wool|Total,87,251.75|Ash,30,91.5|Birch,45,120|Cedar,12,40.25",
      "a share and a price":
        "farm,sheep,share,price|Ash,30,34.5%,3.05|Birch,45,51.7%,2.67|Cedar,12,13.7%,3.35|Total,87,100%,2.89",
      "dashes for nothing": "farm,sheep,goats|Ash,30,-|Birch,-,4|Cedar,12,5|Total,42,9",
      "a label beside the figure": "farm,owner,sheep|Ash,Al,30|Birch,Bo,45|Cedar,Cy,12|,Total,87",
      "subtotals on two levels":
        "farm,dale,sheep|Ash,Upper,30|Birch,Upper,45|,Upper Total,75|Cedar,Lower,12|,Lower Total,12|,Grand Total,87",
      "unlabelled subtotals":
        "farm,sheep,wool|Ash,30,91.5|Birch,45,120|,75,211.5|Cedar,12,40.25|,12,40.25|Total,87,251.75",
    }),
  )("are left out: %s", async (_, text) => {
    expect(await column(0, text)).toEqual(["Ash", "Birch", "Cedar"]);
    expect(await codes(text)).toContain("totals-skipped");
    expect((await column(0, text, { skipTotals: false })).length).toBeGreaterThan(3);
  });

  it("leave the types to the other rows", async () => {
    expect(await shape("day,id,n|2024-01-01,7,5|2024-01-02,8,6|2024-01-03,9,20|Total,,31")).toEqual(
      ["day:d,id:i,n:i", 3],
    );
    expect(
      await shape("year,n|2021,5|2022,6|2023,20|Total,31", {
        columns: [{ name: "year", type: "integer" }],
      }),
    ).toEqual(["year:i,n:i", 3]);
  });

  it.each(
    Object.entries({
      "a firm": "firm,pumps|Esso,14|Jet,3|Total,11",
      "a firm that adds up by chance": "firm,pumps|Esso,5|Jet,4|Total,9|Avia,3",
      "a firm with a country": "firm,country,pumps|Esso,US,5|Jet,DE,4|Total,FR,9",
      "a firm as large as the first": "firm,pumps|Esso,9|Total,9",
      "a firm of which one figure adds up": "firm,pumps,staff|Esso,12,100|Jet,7,80|Total,19,95",
      "a film": "film,gross|Heat,187|Alien,104|Total Recall,261",
      "a grade": "grade,n|Poor,4|Fair,6|Average,5|Good,9",
      "a grade on many rows": "grade,n|Good,4|Poor,6|Average,5|Good,9|Average,2|Poor,1|Average,8",
      "a grade of which one figure agrees": "grade,a,b|Poor,10,1|Fair,14,2|Good,12,3|Average,12,9",
      "a missing name": "name,a,b|x,1,10|y,2,20|,3,30",
      counting: "name,a,b|x,1,10|y,2,20|z,3,30",
      zeros: "name,a|x,0|y,0|z,0|,0",
      "an ordinary name": `${FARMS}|Damson,87,251.75`,
      "wrong totals in French": `${FARMS}|Totaux généraux,88,260`,
      "a total that is wrong": `${FARMS}|Total,88,260`,
    }),
  )("are not seen in %s", async (_, text) => {
    expect((await column(0, text)).length).toBe(text.split("|").length - 1);
  });

  it.each([
    ["a,x,10.5|a,y,20.25|a Total,,30.75|b,x,7.1|b,y,1|b Total,,9.1|Grand Total,,39.85", 4],
    ["a,x,11|a,y,22|a Total,,33|b,x,7|b,y,1|b Total,,9|c,x,15|c,y,16|c Total,,31", 6],
  ])(
    "name a subtotal that is out of date, and leave it out on request: %s",
    async (rows, count) => {
      const text = `dept,item,cost|${rows}`;
      const doubt = (await read(text)).notices.find(({ code }) => code === "totals");
      expect(doubt?.message).toContain('"b Total"');
      expect(await column(0, text, doubt?.remedies[0].options)).toHaveLength(count);
    },
  );

  it("show the labels of what they leave out", async () => {
    const { notices } = await read(`${FARMS}|Sum 41,87,251.75`);
    expect(notices[0].message).toBe('1 row of totals was left out: "Sum 41".');
  });

  it("leave a firm called Total, and somebody called Max, above the real one", async () => {
    expect(await column(0, "firm,pumps|Esso,14|Total,11|Jet,3|Max,6|Total,34")).toEqual([
      "Esso",
      "Total",
      "Jet",
      "Max",
    ]);
  });

  it("are found across blocks, and stay out when the file is read again", async () => {
    const group = (at: number) => `a,${at}.5\nb,${at % 7}\nc,2\nSubtotal,${at + (at % 7) + 2.5}\n`;
    const text = `k,n\n${Array.from({ length: 20_000 }, (_, at) => group(at)).join("")}`;
    const data = await openSource(sourceOfText(text, "t.csv"), {});
    const seen = new Set();
    for await (const block of data.blocks())
      for (const cell of cellsOf(block.columns[0])) seen.add(cell);
    expect([data.rowCount, [...seen]]).toEqual([60_000, ["a", "b", "c"]]);
  });
});

describe("a header of several rows", () => {
  const LOG =
    "|2024-05-01 01:00:00,1,5.5,79|2024-05-01 02:00:00,2,6.5,78|2024-05-01 03:00:00,3,7.5,NAN";

  it.each([
    [
      "port,2021,,2022,|,in,out,in,out|Hull,1,2,3,4|Cork,5,6,7,8",
      "port:t,2021 in:i,2021 out:i,2022 in:i,2022 out:i",
      2,
    ],
    [
      "port,2021,2021,2022,2022|port,in,out,in,out|Hull,1,2,3,4|Cork,5,6,7,8",
      "port:t,2021 in:i,2021 out:i,2022 in:i,2022 out:i",
      2,
    ],
    [
      "Ships by port,,,,||,In,,Out,|port,2021,2022,2021,2022|Hull,1,2,3,4|Cork,5,6,7,8",
      "port:t,In 2021:i,In 2022:i,Out 2021:i,Out 2022:i",
      2,
    ],
    [
      ",2021,,,2022,,|port,a,b,c,a,b,c|Hull,1,2,3,4,5,6|Cork,5,6,7,8,9,0",
      "port:t,2021 a:i,2021 b:i,2021 c:i,2022 a:i,2022 b:i,2022 c:i",
      2,
    ],
    [
      "port,Ships,,Staff|,in,out,|Hull,1,2,3|Cork,5,6,7",
      "port:t,Ships in:i,Ships out:i,Staff:i",
      2,
    ],
    [
      ",tons,tons,crew,crew|,min,max,min,max|port,,,,|Hull,1,2,3,4|Cork,5,6,7,8|Oslo,5,6,7,8",
      "port:t,tons min:i,tons max:i,crew min:i,crew max:i",
      3,
    ],
    [
      "k,A,,,,B,,,|,x,,y,,x,,y,|,l,h,l,h,l,h,l,h|p,1,2,3,4,5,6,7,8|q,1,2,3,4,5,6,7,9|r,1,2,3,4,5,6,7,9",
      "k:t,A x l:i,A x h:i,A y l:i,A y h:i,B x l:i,B x h:i,B y l:i,B y h:i",
      3,
    ],
    [
      `TOA5,Weir,CR1000,4711,Std.32,CPU:weir.CR1,812,Hour|TIMESTAMP,RECORD,Air,RH|TS,RN,Deg C,%|,,Avg,Avg${LOG}`,
      "TIMESTAMP:d,RECORD:i,Air:n,RH:i",
      3,
    ],
    [
      `TOA5,Weir,4711,12|TIMESTAMP,RECORD,Air,RH|TS,RN,,|,,Smp,Smp${LOG}`,
      "TIMESTAMP:d,RECORD:i,Air:n,RH:i",
      3,
    ],
    [
      'End,Q1,Q2|End Date,Your age,Why?|"{""ImportId"":""e""}","{""ImportId"":""1""}","{""ImportId"":""2""}"|2024-05-01,41,fun|2024-05-02,28,work|2024-05-03,33,fun',
      "End:d,Q1:i,Q2:t",
      3,
    ],
    [
      "EndDate,Q1,Q2|End Date,Your age,Why|2024-05-01,41,fun|2024-05-02,28,work",
      "EndDate:d,Q1:i,Q2:t",
      2,
    ],
    ["who,Q1,Q2|Name,Do you cycle?,Where to?|Al,yes,work|Bo,no,shops", "who:t,Q1:t,Q2:t", 2],
    [
      "Price,Close,High|Ticker,ABC,ABC|Date,,|2024-01-02,5.5,6|2024-01-03,4.5,7|2024-01-04,4.5,7",
      "Date:d,Close:n,High:i",
      3,
    ],
    [",v,v,w,w|j,x,y,x,y|k,,,,|a,1,2,3,4|b,5,6,7,8|c,5,6,7,8", "k:t,v x:i,v y:i,w x:i,w y:i", 3],
    ["#YY,WSPD|#yr,m/s|2024,5.5|2024,6", "#YY:i,WSPD:n", 2],
    ["site,low,high|name,°C,°C|A,2,3|B,3,4", "site:t,low:i,high:i", 2],
    ["town,people|string,int|Ayr,46|Ely,20", "town:t,people:i", 2],
    ["town,people|#adm1,#population|Ayr,46|Ely,20", "town:t,people:i", 2],
  ])("in %j gives %s", async (text, ...expected) => {
    expect(await shape(text)).toEqual(expected);
  });

  it.each([
    ["who,maths,art|Al,absent,ill|Bo,4,5|Cy,3,2|Di,1,2", "who:t,maths:t,art:t", 4],
    [
      "who,a,b,c,d|Al,absent,absent,absent,absent|Bo,4,5,1,1|Cy,3,2,1,1|Di,1,2,1,1",
      "who:t,a:t,b:t,c:t,d:t",
      4,
    ],
    ["k,n,n|a,2020,2021|b,2019,2022|c,2018,2020", "k:t,n:i,n_2:i", 3],
    ["k,,note|a,x,y|b,z,w", "k:t,column2:t,note:t", 2],
    ["Exported:,today,|,a,b|0,1,2|1,3,4", "column1:i,a:i,b:i", 2],
    ["k,n|a,|b,2|c,3", "k:t,n:i", 3],
  ])("is not seen in %j", async (text, ...expected) => {
    expect(await shape(text)).toEqual(expected);
  });

  it("can be overruled", async () => {
    const text = "k,n,m|a,low,high|b,1,2|c,3,4";
    expect(await shape(text, { headerRows: 2 })).toEqual(["k:t,n:i,m:i", 2]);
    expect(await shape(text.replace("a,", ","), { headerRows: 1 })).toEqual(["k:t,n:t,m:t", 3]);
  });
});

describe("a header one name short", () => {
  it.each([
    ["mpg,cyl|Fiat,32.4,4|Volvo,21.4,4", "column1,mpg,cyl"],
    ['"id","x"|"1",17,5|"2",18,7', "column1,id,x"],
    ["name,age|1,Al,40|2,Bo,51", "column1,name,age"],
    ["x,y|1,5,6|2,7,8", "column1,x,y"],
    ["id,lots,side|1,5,buy,0|2,7,sell,1", "id,lots,side,column4"],
    ["ticker,price,side|ABC,1.5,buy,0|XYZ,2.5,sell,1", "ticker,price,side,column4"],
    ["date,level|2024-05-01,3,ok|2024-05-02,4,ok", "date,level,column3"],
    ["x,y|0.5,5,6|0.7,7,8", "x,y,column3"],
    ["kind,n|a,5,6|a,7,8", "kind,n,column3"],
  ])("in %j gives %s, unless overruled", async (text, names) => {
    const { table, notices } = await read(text);
    expect(table.columns.map(({ name }) => name).join()).toBe(names);
    const other = await read(text, notices[0].remedies[0].options);
    expect(other.table.columns[0].name === "column1").toBe(!names.startsWith("column1"));
  });
});

describe("stray quotes", () => {
  it.each([
    ['n,part,mm|1,bolt,5|2,",6|3,nut,7|4,",8', ["bolt", '"', "nut", '"']],
    ['n,part,mm|1,bolt,5|2,",6|3,",7|4,",8|5,nut,9', ["bolt", '"', '"', '"', "nut"]],
    ['n,part,mm\r|1,bolt,5\r|2,",6\r|3,",7\r|', ["bolt", '"', '"']],
    ['n,part|1,bolt|2,"|3,"|4,nut', ["bolt", '"', '"', "nut"]],
    ['n,part,mm|1,"big bolt,5|2,nut,6|3,pipe 12",7', ['"big bolt', "nut", 'pipe 12"']],
    ['n,part,mm|1,"big,5|2,nut,6|3,"a, b",7', ['"big', "nut", "a, b"]],
  ])("in %j swallow no rows", async (text, parts) => {
    expect(await column(1, text)).toEqual(parts);
    expect(await codes(text)).toContain("stray-quotes");
  });

  it.each([
    ['n,note,m|1,"two|lines",3', "two\nlines"],
    ['who,address|Al,"1 High St|Leeds, Yorks|England, UK"', "1 High St\nLeeds, Yorks\nEngland, UK"],
    ['n,note|1,"sizes|2,5|3,7"', "sizes\n2,5\n3,7"],
    ['n,note|1,"|Dear Al, thanks|"', "\nDear Al, thanks\n"],
  ])("are not seen in %j", async (text, note) => {
    expect(await column(1, text)).toEqual([note]);
  });

  it("can be trusted, and are found wherever the file is cut", async () => {
    expect(await column(1, 'n,p,m|1,",6|2,",8', { trustQuotes: true })).toEqual([",6\n2,"]);
    const lines = Array.from(
      { length: 40_000 },
      (_, at) => `${at},${at % 5 === 2 ? '"' : "bolt"},7`,
    );
    const rows = tableToRows((await read(`n,part,mm|${lines.join("|")}`)).table);
    expect(rows.map(({ n, part, mm }) => `${n},${part},${mm}`)).toEqual(lines);
  });
});
