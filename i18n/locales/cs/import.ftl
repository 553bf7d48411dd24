### Captures of other programs, and exports.

## What was recognised

import-format = záznam
    .saleae = záznam Saleae
    .saleae_binary = binární export Saleae
    .sigrok = relace sigrok
    .logic_csv = CSV z logického analyzátoru
    .vcd = soubor VCD
    .serial_dump = bajty ze sériového portu
    .hex_log = textový výpis
    .pcap = pcap
    .pcapng = pcapng
    .records = záznamy rámců
import-summary = Načteno jako { $parts }.
import-channel = kanál „{ $name }“
import-inverted = invertovaný
import-then = potom { $baud }
import-skipped = přeskočeno řádků: { $count }
import-sparse = Vzorkovací frekvence je příliš nízká: { $rate } vzorků za sekundu při { $baud }. Za poškozené rámce může možná záznam, ne sběrnice. Vzorkujte alespoň { $needed }krát za sekundu.
import-cut-short = Soubor je zkrácený. Zobrazeno je to, co obsahuje.
import-seconds-assumed = U časů není uvedena jednotka, čtou se jako sekundy.
import-times-unordered = Časy na řádcích nerostou, a proto se nepoužijí.
import-time-jumps = Časy se vracejí zpět (počet míst: { $count }). Tam se žádný čas nepočítá.
import-pcap-foreign = Pakety typu spoje { $link } či jiných byly vynechány (počet: { $count }).
import-pcap-shortened = Záznam uchoval jen začátek { $count } { $count ->
        [one] paketu
        [few] paketů
       *[other] paketů
    }, proto vypadají poškozeně. Zachytávejte s délkou (snap length) alespoň 255.
import-pcap-damaged = Soubor je poškozený nebo zkrácený za paketem { $count } ({ $detail }).

## Why a capture does not open

import-failed = Soubor { $path } nelze otevřít. { $cause }
import-paste-failed = Vložený text nelze otevřít. { $cause }
import-at-line = Řádek { $line }: { $cause }
import-cancelled = Načítání bylo zastaveno.
import-unknown = { $what } pbscope otevírá vlastní soubory .rcd a .bin, Saleae .sal a exporty CSV i binární, sigrok .sr a CSV, VCD, pcap a pcapng, surové výpisy ze sériového portu a text s rámci v šestnáctkovém či desítkovém zápisu.
seems-packed = Zdá se, že jde o archiv; nejdřív jej rozbalte.
seems-picture = Zdá se, že jde o obrázek.
seems-document = Zdá se, že jde o dokument nebo tabulku; uložte obsah jako text či CSV, nebo rámce vložte ze schránky.
seems-program = Zdá se, že jde o program.
seems-gsd = Zdá se, že je to soubor GSD, který popisuje zařízení a neobsahuje žádný provoz; zadejte ho pomocí --gsd.
seems-empty = Je prázdný.
seems-text = Je to text, ale není v něm žádný rámec PROFIBUS.
seems-binary = Jsou to binární data bez rámců PROFIBUS. Pocházejí-li ze sériového portu, byla nastavena špatná rychlost nebo parita (8E1).
import-long-line = řádek je delší než mez { $limit }.
import-backwards = čas je dřívější než na předchozím řádku. Seřaďte řádky podle času.
import-zip-damaged = Archiv je poškozený nebo zkrácený ({ $detail }).
import-zip-large = Archiv má po rozbalení více než mez { $limit }. Uložte kratší část záznamu.
import-zip-entries = Archiv má více položek než mez { $limit }.
import-saleae-layout = Jeho část { $place } nemá uspořádání té verze Logic 2, kterou pbscope zná, nebo je poškozená. V Logic 2 exportujte surová data jako CSV a otevřete ta.
import-analog = Obsahuje analogový kanál. Exportujte digitální.
import-channels = Počet digitálních kanálů je { $count }; pbscope jich čte 1 až { $limit }.
import-no-channel = Nemá kanál „{ $name }“. Jeho kanály: { $channels }.
import-no-sample-rate = Neobsahuje časy ani vzorkovací frekvenci. Exportujte jej se sloupcem časů nebo s hlavičkou.
import-no-timescale = Nemá čitelné časové měřítko, například „1 ns“.
import-flat = Signál se téměř nemění. Ověřte, že sonda byla na přijímacím vývodu budiče a že je zvolen správný kanál.
import-undersampled = Nelze přečíst žádný rámec, protože vzorkovací frekvence { $rate } za sekundu je pro tento signál příliš nízká. Zaznamenejte alespoň čtyři vzorky na bit.
import-no-frames = Žádný kanál nenese rámce PROFIBUS (8 bitů, sudá parita), v žádné polaritě ani při žádné obvyklé rychlosti. Je-li rychlost neobvyklá, zadejte ji.
import-no-frames-so = Se zadaným kanálem, polaritou nebo rychlostí nelze přečíst žádný rámec. Vynechte je a budou vyhledány.
import-pcap-link = Obsahuje pakety typu spoje { $link }, nikoli rámce PROFIBUS (257 nebo 147). PROFINET a jiný provoz Ethernetu patří do Wiresharku.

## Exports

export-format = soubor
    .rcd = Záznam pbscope
    .pcapng = pcapng pro Wireshark
    .csv = CSV pro tabulkový procesor
    .jsonl = JSON Lines
    .txt = Text
export-over-source = Zápis do { $path } by zničil záznam, ze kterého se vytváří. Zvolte jiný název.
export-unknown-format = Z názvu { $path } není zřejmé, co zapsat. Zakončete jej .rcd, .pcapng, .csv, .jsonl nebo .txt, případně zadejte --format.
export-loses-times = Bez přenosové rychlosti nelze časy do pcapng zapsat.
cli-see-skipped = Přeskočené řádky vypíše volba --skipped.
cli-not-logic = Volby --channel a --polarity jsou pro záznam z logického analyzátoru a zde se ignorují.
cli-import-stopped = Zastaveno před načtením souboru.

## In the window

export-title = Export rámců
export-all = Všechny ({ $count })
export-shown = Zobrazené ({ $count })
export-selected = Vybrané
export-details = Se všemi dekódovanými poli
export-yes = Exportovat…
origin-title = Jak byl soubor načten
origin-pasted = Vložený text
origin-read-as = Načteno jako
origin-details = Podrobnosti…
origin-sample-rate = Vzorků za sekundu: { $rate }.
origin-channel = Kanál
origin-best = Ten s nejvíce neporušenými rámci
origin-counted = { $name }: rámců { $count }
origin-polarity = Polarita
origin-normal = Normální: v klidu vysoká úroveň
origin-inverted = Invertovaná: v klidu nízká úroveň
origin-as-stated = Podle souboru, pokud ji uvádí
origin-skipped = Řádků bez rámce: { $count }
origin-skipped-first = Prvních { $count } řádků bez rámce
origin-again = Načíst znovu
