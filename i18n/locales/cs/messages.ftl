### Errors and notices.

## Causes that the system reports

io-not-found = soubor nebo složka neexistuje
io-denied = přístup odepřen
io-full = disk je plný
io-too-large = soubor dosáhl největší velikosti, kterou systém dovoluje
io-folder = je to složka
io-shrunk = soubor se od otevření zkrátil
io-address-in-use = tento port používá jiný program

## Files

error-read = Nelze číst { $path }: { $cause }.
error-write = Nelze zapsat { $path }: { $cause }.
error-not-a-file = { $path } je složka nebo zařízení, ne záznam.
error-not-a-recording = { $path } není záznam: není to soubor .rcd ani .bin se záznamy rámců.
error-too-large = { $path } překračuje limit { $limit } bajtů pro takový soubor.
error-xml = { $path }, řádek { $line }: vadné XML ({ $detail }).
error-too-deep = { $path }, řádek { $line }: prvky jsou vnořeny hlouběji než { $limit } úrovní.
error-missing-data = Rámce záznamu { $path } jsou v souboru { $name }, který ve stejné složce není. Kopírujte oba soubory společně.
error-at-line = { $path }, řádek { $line }: { $cause }
error-encoding = toto není text v UTF-8. Uložte soubor v UTF-8.
notice-encoding = Řádek { $line } souboru .rcd je v kódování, které soubor neuvádí, a některá písmena proto chybějí. Uložte jej v UTF-8.
error-bad-baud = „{ $text }“ není přenosová rychlost od 1200 do 100M. Zapište ji jako 9600, 187,5k nebo 1,5M.
error-bad-endpoint = „{ $text }“ není server. Zapište POČÍTAČ nebo POČÍTAČ:PORT s portem do 65535.
notice-cut-short = Poslední záznam, na bajtu { $at }, je neúplný a byl vynechán.
notice-empty = Vynechané prázdné záznamy: { $count }, první na bajtu { $at }.
notice-frame-count = Soubor .rcd uvádí počet rámců { $stated }, ale .bin jich obsahuje { $found }. Zobrazeny jsou všechny.
notice-newer-format = Tento záznam zapsal novější pbscope (formát { $version }). Části jeho popisu se nemusí zobrazit.
notice-excerpt = Tento záznam obsahuje jen vybrané rámce delšího záznamu, stavy, čítače a časy proto nemusí odpovídat sběrnici.
notice-no-times = Zdroj neobsahuje časy, a proto se žádné časování nezobrazuje.
notice-estimated = Časy jsou odhady, například ze sériového adaptéru nebo z výpisu, a mohou se lišit o 16 ms i více. Průměry platí, jednotlivé časy ne, a doby odezvy se neuvádějí.
notice-capture-filter = Rámce byly vynechány: záznam obsahuje jen ty, které vyhovují filtru „{ $filter }“. Stavy, čítače a časy nemusejí odpovídat sběrnici.
notice-trigger = Záznam obsahuje jen rámce kolem spouštěče: { $trigger }.
notice-dropped = Síť nebo disk nestačily, a proto { $count ->
        [one] byl zahozen { $count } rámec
        [few] byly zahozeny { $count } rámce
       *[other] bylo zahozeno { $count } rámců
    }. Tato místa najde filtr capture.lost_before.
trigger-once = { $condition }, jednou, rámců před: { $before }, po: { $after }
trigger-each-time = { $condition }, pokaždé, rámců před: { $before }, po: { $after }
notice-odd-data = Začátek souboru { $path } nevypadá jako záznamy rámců. Může jít o jiný soubor téhož názvu.
notice-renamed = Soubor { $stated } chybí, rámce se proto berou z { $found }.
notice-unreadable = Hodnotu „{ $text }“ prvku { $name } v souboru .rcd nelze přečíst a ignoruje se.
notice-empty-sd2 = Rámce SD2 bez dat: { $count }, první je rámec { $first }. Odporuje to normě, ale mastery to přijímají.

## Filter expressions

filter-suggestion = { $cause } Nemysleli jste { $name }?
filter-unknown-field = Pole „{ $text }“ neexistuje.
filter-bad-name = „{ $text }“ není hodnota tohoto pole.
filter-bad-number = „{ $text }“ není celé číslo jako 26 nebo 0x1A.
filter-bad-address = „{ $text }“ není adresa ani název stanice.
filter-shared-name = Název „{ $text }“ má více stanic. Použijte adresu.
filter-bad-time = „{ $text }“ není čas jako 1.5s, 20ms nebo 300bit.
filter-no-baud = Bez přenosové rychlosti nelze „{ $text }“ porovnat. Nastavte rychlost, nebo pište bitové doby, například 300bit.
filter-no-times = Tento záznam nemá časy, se kterými by šlo „{ $text }“ porovnat.
filter-no-bit-times = Tento záznam nepočítá v bitových dobách. Místo „{ $text }“ napište čas, například 20ms.
filter-bad-bytes = „{ $text }“ nejsou bajty jako 82:3d.
filter-backwards = Tento rozsah je obrácený.
filter-misfit = { $operator } nelze použít na { $field }.
filter-unclosed = Tato závorka není uzavřena.
filter-wants-field = Sem patří pole, například kind nebo addr.
filter-wants-value = Sem patří hodnota.
filter-wants-operator = Před toto patří porovnání, && nebo ||.
filter-wants-bracket = Sem patří uzavírací hranatá závorka.
filter-wants-set = Množina se zapisuje takto: in {"{"}3, 10..19{"}"}.
filter-too-long = Filtr smí mít nejvýše { $limit } bajtů.
filter-too-deep = Filtr smí být vnořen nejvýše do hloubky { $limit }.

## The client

net-unknown-host = Název v { $server } není v této síti znám. Zkontrolujte jeho zápis.
net-refused = { $server } odmítl spojení. Zkontrolujte port a zda záznamový server běží.
net-unreachable = { $server } nebyl dosažen do { $time }. Zkontrolujte adresu, kabel a firewall.
net-silent = { $server } spojení přijal, ale do { $time } neodpověděl. Zamrzl, nebo to není záznamový server.
net-cut = Spojení se serverem { $server } bylo přerušeno.
net-turned-away = { $server } spojení ihned ukončil. Má příliš mnoho klientů, nebo to není záznamový server.
net-ended = { $server } ukončil spojení.
net-violation = Spojení se serverem { $server } bylo ukončeno: { $cause }.
net-failed = Spojení se serverem { $server } selhalo: { $cause }.
net-told = { $server } ukončil spojení: { $cause }.
net-dead = Od { $server } nic nepřišlo po dobu { $time }: síť je přerušena, nebo server zamrzl.
net-unconfirmed = { $server } předkládá certifikát, který jste dosud nepotvrdili. Jeho otisk je { $fingerprint }
net-other-certificate = { $server } předkládá jiný certifikát, než který jste potvrdili. Buď byl server znovu nainstalován, nebo se za něj někdo vydává. Nový otisk je { $fingerprint }
net-no-tls = { $server } nepřijal šifrované spojení. S přístupovým klíčem nebo potvrzeným certifikátem se jiné nenavazuje.
net-cannot-select = { $server } umí jen protokol 1.0, který od klienta nepřijímá filtr záznamu ani spouštěč. Zaznamenejte vše a filtrujte až poté.
net-no-recordings = { $server } neuchovává žádné záznamy. Server pbscope to dělá, je-li spuštěn s volbou --record.
net-not-listed = { $server } nemá záznam s názvem { $name }. Možná už byl přepsán novějšími.
net-cancelled = Zastaveno. Příští stahování téhož záznamu do téže složky naváže na toto místo.
net-interrupted = { $cause } Probíhá pokus o nové spojení…
net-resumed = Spojení je obnoveno. Mezera je v záznamu označena.
net-dropped = Rámce přicházely rychleji, než se stačily odebírat. Zahozeno: { $count }. Mezera je v záznamu označena.
net-armed = Čeká se na spouštěč. Dosud sledováno rámců: { $count }.
net-baud-kept = Server rychlost { $baud } nepřijal a ponechává si svou.
net-record-cut = Server ukončil data uprostřed rámce; ten byl vynechán.
net-quiet = Už { $time } nepřišel žádný rámec: sběrnice mlčí, nebo server zamrzl. Příjem pokračuje.
net-frames-kept = Přijaté rámce ({ $count }) zůstaly zachovány.
violation-not-xml = poslal „{ $text }“, což není záznamový protokol
violation-unexpected = poslal { $text } na nesprávném místě
violation-bad-value = poslal chybnou hodnotu { $text }
violation-wrong-answer = odpověděl jinými nastaveními, než na která byl tázán
violation-base64 = poslal rámce, které nejsou v Base64
violation-too-long = poslal značku delší než { $limit } bajtů
violation-version = používá protokol verze { $theirs }, tento program verzi { $ours }

## The server's log

server-connected = připojen
server-left = odpojen
server-too-many = odmítnut: je připojeno { $limit } klientů
server-silent = odpojen: do { $seconds } s se nepředstavil
server-dropped = odpojen: { $cause }
server-crowded = odmítnut: příliš mnoho spojení se dosud nepředstavilo
server-dead = odpojen: { $seconds } s bez známky života
server-no-tls = odmítnut: nepoužil TLS. Klient pbscope to zkusí znovu sám; klient protokolu 1.0 vyžaduje --insecure
server-closed = ukončeno: { $cause }
server-left-because = odešel: { $cause }
server-cut = zmizel: spojení bylo přerušeno bez rozloučení
server-stalled = odpojen: { $seconds } s neodebíral data
server-too-slow = příliš pomalý; zahozeno rámců: { $count }
server-started = pbscope { $version } naslouchá na { $address }.
server-stopped = Řádně ukončeno.
server-recording = Zaznamenává se do { $path }.
server-fingerprint = Klienti jednou potvrdí tento otisk: { $fingerprint }
server-key-file = Klienti potřebují přístupový klíč ze souboru { $path }
server-insecure = S volbou --insecure může sběrnici i její záznamy číst každý, kdo se na tuto adresu dostane.
server-selection-unused = Bez volby --record působí filtr a spouštěč jen u klientů, kteří si je zapnou.
server-log-flood = Příliš mnoho spojení: další se minutu nebudou zapisovat.

## Scenarios

scenario-version = scénář má verzi { $version }; tento program čte verzi 1.
scenario-no-master = sběrnice potřebuje alespoň jeden [[master]].
scenario-range = { $key } je { $value }, ale musí být od { $min } do { $max }.
scenario-duplicate = adresa { $address } je již obsazena.
scenario-unknown-master = na adrese { $address } není žádný master.
scenario-unknown-slave = na adrese { $address } není žádný slave.
scenario-unknown-station = na adrese { $address } není žádná stanice.
scenario-too-long = { $key } zabírá { $bytes } B, ale místo je jen pro { $room }.
scenario-config = konfigurace je prázdná, nebo končí uprostřed identifikátoru.
scenario-not-here = tato porucha nemá klíč „{ $key }“.
scenario-needs = tato porucha potřebuje { $key }.
scenario-every = „every“ musí být alespoň 1 ms a delší než „duration“.
scenario-missing = chybí klíč „{ $key }“.
scenario-unknown-module = soubor GSD nemá modul „{ $name }“.
scenario-not-one-gsd = { $path } není jeden soubor GSD.
scenario-not-class-1 = master { $address } je třídy 2 a cyklická data nevyměňuje.
scenario-only-class = „{ $key }“ má jen master třídy { $class }.
scenario-physical = přístroj PA potřebuje právě jeden fyzický blok.
scenario-block-inputs = přístroj PA bere vstupy ze svých bloků, ne ze signálů.
scenario-unit = jednotka „{ $unit }“ není známa.
scenario-overlap = blok ve slotu { $slot } na indexu { $index } se překrývá s jiným nebo s adresářem.
scenario-block-config = přístroj PA potřebuje funkční blok a identifikátory svých funkčních bloků v jejich pořadí.
scenario-no-ms1 = slave { $address } potřebuje k vyvolání alarmu MS1.

## The command line

cli-error = chyba: { $text }
cli-notice = upozornění: { $text }
cli-no-baud = Rychlost není známa, časy jsou proto v bitových dobách. Zadejte ji volbou --baud.
cli-replay-needs-baud = Záznam nemá rychlost, kterou by se dal přehrát. Zadejte --baud nebo --speed max.
cli-interrupted = Zastaveno; výsledek zahrnuje jen dosavadní rámce ({ $count }).
cli-interrupted-kept = Zastaveno; { $path } zůstává beze změny.
cli-output = Nelze zapsat výstup: { $cause }.
cli-written = Do { $path } zapsáno rámců: { $count }.
cli-capturing = Záznam ze serveru { $server } rychlostí { $baud }. Ctrl-C jej zastaví.
cli-capturing-no-rate = Probíhá záznam z { $server }. Ukončíte jej klávesami Ctrl-C.
cli-armed = Čeká se na spouštěč.
cli-triggered = Spouštěč se aktivoval v { $time }.
cli-unusable = { $place }: { $cause }
cli-advice = { $cause }{"\u000A"}{ $advice }
cli-confirm = { $cause }{"\u000A"}Shoduje se s otiskem v protokolu serveru? [a/N]
cli-give-fingerprint = Uvádí-li protokol serveru stejný otisk, zadejte jej jednou volbou --fingerprint.
cli-give-key = Protokol serveru uvádí soubor s klíčem. Zadejte jeho kopii volbou --key-file, nebo klíč vložte do proměnné PBSCOPE_KEY.
cli-forget = Pokud server už TLS nepoužívá, smažte jeho položku v { $path }.
cli-one-name = Soubor .rcd pojme jeden záznam. Pro více záznamů zadejte volbou -o složku.
cli-all-here = Všechny záznamy serveru už jsou staženy.
cli-needs-source = Určete zdroj: --serial PORT, --simulate SCÉNÁŘ nebo --replay SOUBOR.
cli-needs-trigger = Volby --before, --after, --rearm a --once vyžadují --trigger.
cli-needs-state = Chybí domovská složka pro uložení certifikátu. Zadejte složku volbou --state.
cli-ring-needs-record = Meze kruhového záznamu vyžadují --record SLOŽKA.
config-version = soubor má verzi { $version }; tento program čte verzi 1.
config-unknown = klíč „{ $key }“ neexistuje. Platné klíče: { $keys }.
config-switch = { $key } musí být true, nebo false.
config-value = { $key } musí být text v uvozovkách, nebo číslo.
cli-fewer = Server ukončil data dříve, než poslal požadovaný počet rámců ({ $count }).
cli-nothing-captured = Nepřišel žádný rámec, soubor { $path } proto nebyl zapsán.
cli-old-aside = Záznam selhal, nahrazovaný záznam je proto zachován jako { $path }.
cli-kept-in = Dosavadní rámce jsou v { $path }.
cli-bus-silent = Žádný master už nevysílá, simulace proto končí dříve.
cli-listening = Server naslouchá na { $address }
cli-cannot-listen = Nelze naslouchat na { $address }: { $cause }.
cli-progress-frames = rámců
cli-filter = Ve filtru: { $cause }{ $picture }

## The field reference

reference-title = Pole
reference-intro = Všechna pole, která lze použít ve filtru. Tato stránka je výstupem `pbscope-cli fields`.
reference-frame = Rámec jako celek
reference-columns = Pole | Popisek | Typ | Význam
reference-group = skupina
reference-flag = příznak
reference-address = adresa
reference-bytes = bajty
reference-text = text
reference-time = čas
reference-name = název
reference-number = číslo
reference-repeats = { $type }, opakuje se
