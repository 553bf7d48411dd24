## The program

plant-web = Stránky jsou na { $url }
plant-opcua = OPC UA je na { $url }
plant-password = Heslo uživatele { $user } je { $password }
plant-first-password = Přihlaste se jako { $user }. Dokud heslo nezměníte, je v souboru { $path }
plant-checked = Konfigurace je bez chyby.
plant-needs-data = Tento uživatel nemá domovskou složku. Zadejte složku dat pomocí --data.
plant-in-use = Nad složkou { $path } už pbscope-plant běží. Nejdřív ho zastavte, nebo zadejte jinou složku pomocí --data.
plant-newer = Soubor { $path } zapsala novější verze. Zůstává beze změny.
plant-bad-certificate = { $path } neobsahuje použitelný certifikát nebo soukromý klíč, nebo k sobě nepatří.
plant-quality =
    .good = Dobrá
    .uncertain = Nejistá
    .waiting = Zatím bez hodnoty
    .stopped = Nezaznamenává se
    .station_lost = Stanice neposílá data
    .device_failure = Přístroj hlásí špatnou hodnotu
    .server_lost = Záznamový server je nedostupný
    .misfit = Není v datech stanice

## The configuration

config-file-version = Toto vydání čte jen verzi 1.
config-range = { $key } musí být v rozsahu { $range }.
config-too-long = { $key } smí mít nejvýše { $most } znaků.
config-twice = { $name } je uvedeno dvakrát.
config-source = Sběrnice potřebuje server, simulate nebo mastera s portem, a nikdy první dva zároveň.
config-no-bus = Sběrnice { $name } neexistuje.
config-needs-type = Veličina s polohou nebo měřítkem potřebuje typ (type).
config-needs-address = Prostřední část názvu musí být adresa stanice, 0 až 126.
config-built-in = Veličinu { $name } už má každá stanice.
config-bit = Typ bit potřebuje klíč bit a žádný jiný typ ho nepřijímá.
config-needs-gsd = Moduly potřebují klíč gsd u stanice.
config-no-gsd = { $name } není mezi soubory GSD. Uveďte jeho složku v klíči gsd na začátku souboru.
config-no-module = { $file } nemá modul „{ $name }“.
config-database = Databáze je URL jako postgres://uživatel:heslo@počítač/název nebo mariadb://…. Pro SQLite ji vynechte.
config-broker = Broker je mqtt://POČÍTAČ:PORT, s ca_file mqtts://POČÍTAČ:PORT. Přihlášení patří do user a password_file.
config-no-authority = Chybí certifikát autority, kterým by se ověřil broker. Zadejte soubor PEM v ca_file.

## The state of the parts, and the log

part-database = Databáze
part-spool = Fronta na disku
part-broker = Broker MQTT
link-connecting = Připojování…
link-connected = Z { $server } přicházejí rámce.
link-ended = Server ukončil data.
link-confirm = { $cause } Pokud je správný, uveďte ho v konfiguraci jako fingerprint sběrnice.
history-no-answer = Není dostupná nebo neodpovídá.
history-newer = Její tabulky změnila novější verze.
history-full = Dosáhla limitu { $limit }, nové řádky se proto zahazují.
history-damaged = Soubor fronty je poškozený. Co bylo před poškozením, je uloženo, a soubor zůstává jako { $path }.
history-not-expired = Staré řádky se nepodařilo odstranit: { $cause }
log-started = pbscope-plant { $version } je spuštěn, data má v { $path }
log-stopped = Zastaveno.
log-overridden = Veličiny nebo limity byly změněny v prohlížeči. Mají přednost před těmi v souboru.
log-certificate = SHA-256 certifikátu webového serveru je { $fingerprint }
log-works = { $part }: v pořádku.
log-fails = { $part }: { $cause }
log-bus = { $bus }: { $news }
log-login = Přihlášení uživatele { $user } z { $from }.
log-wrong-login = Neúspěšné přihlášení uživatele { $user } z { $from }.
log-acknowledged = { $user }: potvrzen nález { $what }
log-user-added = { $user }: přidán uživatel { $what }
log-user-changed = { $user }: změněn uživatel { $what }
log-user-removed = { $user }: odebrán uživatel { $what }
log-token-added = { $user }: přidán token { $what }
log-token-removed = { $user }: odebrán token { $what }
log-tag-defined = { $user }: definována veličina { $what }
log-tag-removed = { $user }: odebrána definice { $what }
log-limits = { $user }: limity nastaveny na { $what }
log-disconnected = { $user }: odpojen klient { $what }

## Users and refusals

account-role =
    .guest = Host
    .user = Uživatel
    .admin = Správce
account-weak = Heslo má 10 až 256 znaků.
account-old-wrong = Současné heslo je chybné.
account-taken = Jméno { $name } je obsazené.
account-last-admin = Jeden správce musí zůstat.
account-too-many = Uživatelů a tokenů může být nejvýše { $most }.
refusal-login = Přihlaste se nebo pošlete token.
refusal-wrong = Jméno nebo heslo je chybné.
refusal-too-often = Pokusů bylo příliš mnoho. Počkejte minutu.
refusal-role = K tomu je potřeba role { $role }.
refusal-forged = Požadavek nepřišel ze stránky této služby. Načtěte stránku znovu.
refusal-unknown = { $name } neexistuje.
refusal-method = Tato adresa takovou metodu nepřijímá.
refusal-slow = Požadavek trval příliš dlouho.
refusal-database = Databázi nelze číst. { $cause }
refusal-time = „{ $text }“ není čas. Zapište ho jako 2026-03-01T08:00:00Z, nebo jako -2h pro dobu před dvěma hodinami.
refusal-backwards = Začátek je později než konec.
refusal-too-many-rows = V tomto období je více než { $most } řádků. Zvolte kratší.
refusal-needs-type = { $name } potřebuje typ. Bez něj se obejde jen veličina, kterou služba vytváří sama.
refusal-in-file = Tato veličina je v konfiguračním souboru a lze ji odebrat jen tam.

## The pages

heading-address = Adresa
heading-client = Klient
heading-cycle = Cyklus [ms]
heading-definition = Definice
heading-description = Popis
heading-name = Jméno
heading-password = Heslo
heading-quality = Kvalita
heading-role = Role
heading-since = Od
heading-state = Stav
heading-tag = Veličina
heading-time = Čas
heading-unit = Jednotka
heading-until = Platila do (UTC)
heading-utc = Čas (UTC)
heading-value = Hodnota
page-buses = Sběrnice
page-tags = Veličiny
page-definitions = Definice
page-users = Uživatelé
page-limits = Limity
page-clients = Klienti
page-log = Protokol
page-log-in = Přihlásit se
page-log-out = Odhlásit se
page-first-login = První uživatel je admin. Heslo je v souboru first-password ve složce dat služby.
page-offline = Služba neodpovídá, stránka proto není aktuální.
page-refused = To nelze zobrazit
page-healthy = { $count ->
        [one] Jediná stanice je v pořádku
        [few] Všechny { $count } stanice jsou v pořádku
       *[other] Všech { $count } stanic je v pořádku
    }
page-faulty = { $count } { $count ->
        [one] stanice má
        [few] stanice mají
       *[other] stanic má
    } poruchu
page-no-stations = Zatím se neozvala žádná stanice
page-no-buses = V konfiguraci není žádná sběrnice.
page-load = zatížení { $load }
page-frames = { $count } { $count ->
        [one] rámec
        [few] rámce
       *[other] rámců
    }, z toho poškozených { $damaged }
page-open = { $count } { $count ->
        [one] nález není potvrzen
        [few] nálezy nejsou potvrzeny
       *[other] nálezů není potvrzeno
    }
page-service = Služba
page-stored = { $kind }, řádků zapsaných od spuštění: { $count }
page-waiting = na databázi čeká { $size }
page-dropped = Řádků zahozených od spuštění: { $count }
page-opcua-clients = { $count } { $count ->
        [one] klient
        [few] klienti
       *[other] klientů
    }
page-stale = Toto jsou stavy při posledním rámci.
page-times-from = Časy v těchto větách se počítají od připojení ke sběrnici, naposledy v { $time }.
page-acknowledge-cause = Potvrdit všechna její zjištění
page-cause-acknowledged = Potvrzeno
page-no-findings = Nebyla zjištěna žádná závada.
page-earlier = už není aktuální
page-acknowledge = Potvrdit
page-acknowledged = Potvrzeno: { $user }, { $time }
page-more = Dalších nezobrazených: { $count }.
page-search = Hledat
page-search-hint = Část názvu nebo popisu
page-no-tags = Žádná veličina neodpovídá.
page-counters-hidden = Hledání najde také stav, dobu cyklu a čítače každé stanice.
page-same-station = Veličiny této stanice
page-from = Od
page-to = Do
page-show = Zobrazit
page-download = Stáhnout CSV
page-trend = Průběh
page-unit-changed = V { $time } se jednotka změnila z { $old } na { $new }. Každé číslo je vykresleno v jednotce své doby.
page-no-history = Pro toto období není nic uloženo.
page-shaded = podbarveno: bez platné hodnoty
page-edit = Upravit
page-save = Uložit
page-saved = Uloženo.
page-remove = Odebrat
page-confirm-remove = Odebrat { $name }?
page-change-password = Změna hesla
page-old-password = Současné heslo
page-new-password = Nové heslo
page-roles = Hosté prohlížejí. Uživatelé také potvrzují nálezy a nastavují parametry. Správci spravují službu. Stejná přihlášení platí pro OPC UA.
page-add-user = Přidat uživatele
page-tokens = Tokeny
page-tokens-help = Token umožní skriptu, Matlabu nebo Prometheu používat API.
page-add-token = Přidat token
page-token-once = Zkopírujte si ho, zobrazí se jen jednou:
page-add-tag = Přidat veličinu
page-from-file = ze souboru
page-back-to-file = Použít ze souboru
page-limits-changed = Tyto limity byly změněny zde a mají přednost před konfiguračním souborem.
page-confirm-limits = Uplatnit tyto limity? Kratší doba uchování starší historii ihned smaže.
page-browser = Prohlížeč
page-this-browser = tento prohlížeč
page-disconnect = Odpojit

## The fields of the forms

setting-retention = Doba uchování
    .help = Například 90d, nebo forever. Starší historie se maže.
setting-spool_size = Velikost fronty na disku
    .help = Tolik smí čekat na disku, když databáze není dostupná.
setting-opcua_clients = Klienti OPC UA
    .help = Počet současných spojení.
setting-fastest_update = Nejrychlejší aktualizace OPC UA
    .help = Po změně se klienti připojí znovu.
setting-web_sessions = Relace prohlížečů
    .help = Nad tento počet se odhlásí ta nejdéle nečinná.
setting-name = Název
    .help = sběrnice/adresa/veličina, například linka1/3/hladina
setting-description = Popis
    .help = Zobrazuje se u veličiny.
setting-type = Typ
    .help = Žádný u veličiny, kterou služba vytváří sama.
setting-direction = Směr
    .help = Obvykle input, tedy od slave.
setting-module = Modul
    .help = Číslo od 0, nebo název. Žádný pro celá data.
setting-offset = Pozice
    .help = První bajt, od 0.
setting-bit = Bit
    .help = 0 až 7, pro typ bit.
setting-byte_order = Pořadí bajtů
    .help = Obvykle big: nejdřív vyšší bajt.
setting-scale = Měřítko
    .help = Násobí se jím surová hodnota.
setting-shift = Posun
    .help = Přičítá se po vynásobení.
setting-unit = Jednotka
    .help = Například bar.
setting-store = Ukládání
    .help = V intervalu, jen změny, nebo změny s dobou trvání (extend).
setting-every = Interval
    .help = Nejvýše jeden řádek za tuto dobu, například 1s.
setting-deadband = Pásmo necitlivosti
    .help = Změna do této velikosti se neukládá.

## Devices: the master

master-standing =
    .listening = Master naslouchá, aby se ujistil, že je jeho adresa volná.
    .joining = Master čeká, až dostane token. Pokud to trvá, možná na slot time sběrnice odpovídá příliš pomalu.
    .in_ring = Vlastní master služby je v tokenovém kruhu.
    .late = Token přichází vždy příliš pozdě. target_rotation_bits musí odpovídat sběrnici a nechávat místo i tomuto masteru.
master-none = Žádná sběrnice nemá mastera, takže se nic nevysílá. Zapíná jej tabulka [bus.master] v konfiguraci.
master-noise = Přicházejí bajty, ale žádné rámce, takže master nevysílá. Zkontrolujte rychlost a vodiče A a B.
master-not-polled = Na adresu { $address } se žádný master neptá, takže se tento nemůže připojit. Adresa nesmí být vyšší než nejvyšší adresa stanice na sběrnici.
master-taken = Adresa { $address } je na této sběrnici obsazená, takže master nevysílá. Dejte mu volnou adresu a spusťte službu znovu.
master-port = Port { $port } nelze použít: { $cause }
master-crashed = Master selhal a nevysílá. Spusťte službu znovu.
scan-range = Adresy pro hledání jsou 0 až 126, nižší jako první.
scan-progress = Hledání od { $from } do { $to }: dotázáno { $asked } z { $total }, nalezeno { $found }, zbývá přečíst { $unread }.
scan-done = Hledání od { $from } do { $to } našlo { $found } { $found ->
        [one] stanici
        [few] stanice
       *[other] stanic
    }.
config-master = Master potřebuje klíče port, baud a slot_bits podle sběrnice. Na simulované sběrnici nemá port ani baud.
config-rate = Master potřebuje některou z normovaných rychlostí, například 45450 nebo 93750.
config-object = block_object je prvních 2 až 20 bajtů objektu bloku šestnáctkově, například "00 03 01 01". Maska jich má stejně.
config-listen = Klíč listen má jen simulovaná sběrnice, a jen s adresou loopback.
config-type-or-parameter = Veličina má buď type, nebo parameter, ne obojí.
config-no-server = Veličina s typem potřebuje rámce sběrnice { $name }, která nemá server.
config-no-master = Veličina z parametru potřebuje mastera na sběrnici { $name }.
log-scan = { $user }: spuštěno hledání { $what }
log-device-removed = { $user }: odebrán model { $what }
log-device-loaded = { $user }: nahrán soubor do simulovaného přístroje { $what }
log-requests-removed = { $user }: ze seznamu odebrány požadavky: { $what }
refusal-too-large = Soubor nedorazil celý. Smí mít nejvýše { $size }.

## Devices: what goes wrong

device-back = Přístroj opět odpovídá.
device-silent = Přístroj neodpovídá.
device-slow = Přístroj neodpověděl na požadavek do minuty.
device-no-sap = Přístroj nemá volný SAP pro spojení. Buď je všechny drží jiný nástroj, nebo to není přístroj PA.
device-broken-off = Spojení bylo přerušeno. { $cause }
device-no-directory = Přístroj nevydá adresář, takže to není přístroj PA. { $cause }
device-directory = Adresář přístroje je chybný, takže se jeho parametry nepoužijí. { $cause }
device-no-master = Není dosažitelný. { $cause }
device-not-yet = Od spuštění služby ještě nebyl přečten.
device-unread = Přístroj ještě není přečten celý.
device-removed = Správce odebral model přístroje.
device-size = Popis uvádí bajtů: { $expected }, ale přístroj dává: { $size }.
directory-empty = Neuvádí fyzický blok.
directory-large = Uvádí více než { $blocks } bloků nebo { $indices } indexů.
directory-place = Blok ve slotu { $slot } na indexu { $index } je prázdný, nebo se nevejde do adres.
directory-overlap = Blok ve slotu { $slot } na indexu { $index } překrývá jiný blok nebo adresář.
directory-object = Ve slotu { $slot } na indexu { $index } není blok, který uvádí: { $found }
refused-absent = Přístroj takový parametr nemá.
refused-mode = Přístroj to v nynějším režimu bloku nedovolí. TARGET_MODE možná musí být ruční nebo mimo provoz.
refused-locked = Přístroj je zamčen proti zápisu. Podívejte se na WRITE_LOCKING a na jeho přepínač.
refused-value = Přístroj tuto hodnotu nepřijme.
refused-for-now = Tento parametr teď neplatí.
refused-busy = Přístroj je zaneprázdněn.
refused-read-only = Přístroj dovoluje tento parametr jen číst.

## Devices: values and writes

value-of = { $name }: { $cause }
value-range = Musí být v rozsahu { $range }.
value-step = Mění se po krocích { $step }.
value-text = Smí mít nejvýše { $most } znaků, všechny z Latin-1.
value-password = Zadejte nové heslo.
value-bytes = Je to { $count } { $count ->
        [one] bajt
        [few] bajty
       *[other] bajtů
    } šestnáctkově.
value-time = Je to datum, které přístroj umí uložit, ve tvaru 2026-03-01 nebo 2026-03-01 08:30:00.
value-number = Musí to být číslo jako 1250,5, bez oddělovače tisíců. Před právě třemi desetinnými místy pište tečku.
value-choice = Přijímá jen { $choices }.
value-read-only = Lze jej jen číst.
write-stage =
    .requested = Vyžádáno
    .accepted = Přijato
    .refused = Odmítnuto
    .done = Hotovo
    .failed = Selhalo
write-shape = Hodnota je číslo nebo text pro každou z těchto částí, která se má změnit: { $names }.
write-read-only = { $name } lze jen číst.
write-unread = { $name } ještě není přečten, takže jej nelze změnit.
write-same = To je nynější hodnota.
write-overtaken = Hodnota se od zobrazení změnila, takže se nic nezapisuje. Podívejte se na ni znovu.
write-other-device = Na této adrese je teď jiný přístroj, takže se nic nezapisuje.
write-too-late = Požadavek čekal deset minut, takže se neodešle.
write-other-unit = Přístroj má jinou jednotku, než v jaké je hodnota míněna, takže se nic nezapisuje.
write-not-sent = Nic nebylo zapsáno. { $cause }
write-crowded = Čekat může nejvýše { $most } zápisů.
write-stopping = Služba se zastavuje.
write-waiting = Tento požadavek ještě probíhá.
write-unknown = Není známo, zda byla hodnota zapsána. Znovu se posílat nebude. { $cause }
write-restart = Služba se zastavila, když požadavek čekal. Zápis mohl proběhnout a znovu se posílat nebude.
write-not-read-back = Přístroj hodnotu přijal, ale nepodařilo se ji přečíst zpět.
write-only = Tento parametr nelze přečíst zpět.
write-differs = Zpět se čte jako { $value }. Přístroj ji mohl zaokrouhlit nebo provést, nebo ji PLC nastavuje v každém cyklu.
file-damaged = Soubor je poškozený, nebo to není soubor parametrů: { $cause }
file-other = Toto není soubor parametrů.
file-newer = Tento soubor zapsala novější verze.
file-parameter = V souboru index { $index } bloku { $block } chybí, je tam dvakrát, nebo je chybný.
file-other-device = Soubor patří jinému druhu přístroje: { $model }, s bloky { $blocks }.
file-size = Neobnoví se: má jinou velikost než v přístroji.
file-undescribed = Neobnoví se: nic jej nepopisuje.
file-command = Neobnoví se: je to příkaz nebo zkouška.
file-calibration = Neobnoví se: je to kalibrace jednoho snímače.
file-not-simulated = Simulátor nemá blok jako { $block }.
file-real-bus = Nahrát lze jen přístroj na simulované sběrnici. Pro skutečný použijte obnovení.

## Devices: descriptions

eddl-in = { $file }: { $cause }
eddl-outside = { $name } je mimo složku popisů.
eddl-missing = { $name } není ve složce popisů.
eddl-too-large = Popis smí mít { $files } souborů o celkové velikosti { $size }.
eddl-too-much = Popis je příliš velký nebo příliš hluboko vnořený.
eddl-comment = Tento komentář není uzavřen.
eddl-string = Tento řetězec není na svém řádku uzavřen.
eddl-arguments = Makro { $name } potřebuje jiný počet argumentů nebo koncovou závorku.
eddl-directive = Toto #{ $name } je neznámé, neúplné nebo na špatném místě.
eddl-circle = Vkládání je příliš hluboké. Některý soubor možná vkládá sám sebe.
eddl-endif = Tato podmínka nemá #endif.
eddl-unexpected = „{ $what }“ zde nelze přečíst.
eddl-semicolon = { $what } nemá středník.
eddl-brace = { $what } nemá koncovou složenou závorku.
eddl-block = Klíč block musí jmenovat jeden z jeho bloků: { $blocks }
eddl-empty = { $file } nedává žádnému parametru místo, ani v PARAMETERS, ani v COMMAND. { $skipped }
skipped-item = { $what } se vynechává.
skipped-access = { $what } se vynechává, takže jeho parametr lze jen číst.
skipped-place = { $what } se vynechává, takže se jeho parametr ukáže jako bajty.

## Devices: the profile

profile-choice =
    .substitute = použít FSAFE_VALUE
    .last = držet poslední dobrou hodnotu
    .none = předat chybnou hodnotu, nebo nechat pohon v jeho poruchové poloze
    .count = počítat
    .reset = vynulovat
    .preset = nastavit na PRESET_TOT
    .balanced = oba směry
    .positive = jen vpřed
    .negative = jen vzad
    .hold = podržet
    .off = vypnuto
    .on = zapnuto
    .locked = zamčeno
    .open = odemčeno
    .defaults = tovární nastavení
    .restart = restart
    .address = adresa zpět na 126
    .profile = identifikační číslo profilu
    .vendor = identifikační číslo výrobce
profile-help =
    .ST_REV = Počítá změny nastavení tohoto bloku.
    .TAG_DESC = Vaše vlastní označení.
    .TARGET_MODE = Režim, do kterého má blok přejít.
    .MODE_BLK = Režim, ve kterém blok je.
    .OUT = Výsledek bloku s jeho stavem.
    .PV_SCALE = Rozsah procesní hodnoty, který platí za 0 až 100 %.
    .OUT_SCALE = Rozsah a jednotka OUT.
    .CHANNEL = Hodnota převodníku, se kterou blok pracuje.
    .PV_FTIME = Časová konstanta filtru.
    .FSAFE_TYPE = Co blok udělá při poruše.
    .FSAFE_VALUE = Náhradní hodnota při poruše.
    .FSAFE_TIME = Jak dlouho porucha trvá, než na ni blok zareaguje.
    .ALARM_HYS = O kolik se hodnota musí vrátit, aby alarm skončil.
    .HI_HI_LIM = Horní mez alarmu.
    .HI_LIM = Horní mez varování.
    .LO_LIM = Dolní mez varování.
    .LO_LO_LIM = Dolní mez alarmu.
    .SIMULATE = Zkušební hodnota, která nahradí měřenou.
    .WRITE_LOCKING = Zamyká ostatní nastavení přístroje.
    .FACTORY_RESET = Ihned přístroj resetuje nebo restartuje.
    .IDENT_NUMBER_SELECTOR = Identifikační číslo, které musí PLC očekávat. Změna může ukončit výměnu dat.
    .SP = Žádaná hodnota s jejím stavem.
    .READBACK = Skutečná poloha.
    .TOTAL = Dosavadní součet.
    .SET_TOT = Nechá sumátor počítat, nebo nastaví jeho součet.
    .PRESET_TOT = Součet, který lze nastavit pomocí SET_TOT.
    .CAL_POINT_HI = Zápis může snímač zkalibrovat na to, co právě měří.
    .CAL_POINT_LO = Zápis může snímač zkalibrovat na to, co právě měří.
    .PRIMARY_VALUE = Měřená hodnota s jejím stavem.

## Devices: the pages

heading-default = Výchozí
heading-in-file = V souboru
heading-index = Index
heading-meaning = Význam
heading-model = Typ
heading-new = Nová
heading-old = Původní
heading-parameter = Parametr
heading-present = V přístroji
heading-read = Přečteno
heading-serial = Výrobní číslo
heading-user = Uživatel
page-devices = Přístroje
page-device = Stanice { $address }
page-master = master na adrese { $address }
page-scan = Hledat
page-not-scanned = Přístroje najde hledání.
page-no-devices = Žádná stanice neodpověděla.
page-device-current = Aktuální
page-device-reading = Čte se
page-device-stale = Poslední známé hodnoty.
page-refresh = Přečíst znovu
page-forget = Odebrat model
page-confirm-forget = Odebrat vše, co je známo o { $name }? Přístroj sám se nezmění.
page-file = Soubor parametrů
page-save-file = Uložit do souboru
page-compare = Porovnat
page-restore = Obnovit…
page-load-file = Nahrát do simulace
page-confirm-load = Změnit simulovaný přístroj podle tohoto souboru?
page-no-differences = Nastavení je stejné jako v souboru.
page-compared-stale = Přístroj není dosažitelný, takže jde o jeho poslední známé hodnoty.
page-writable = Lze změnit
page-undescribed = Bez popisu
page-described = Parametry výrobce jsou z { $file }. Vynecháno v něm: { $count }
page-place = slot { $slot }, index { $index }
page-read-only = Tento parametr lze jen číst.
page-bytes-only = Těmto bajtům neodpovídá žádný popis, takže je zde nelze změnit.
page-guest-cannot-write = Host nemůže měnit parametry.
page-change = Změnit…
page-write-warning = Přístroj se tím bude řídit ihned, a s ním možná i proces.
page-write = Zapsat do přístroje
page-cancel = Zrušit
page-close = Zavřít
page-requests = Požadavky
page-clear-requests = Vyprázdnit seznam
page-no-writes = Zatím nebylo nic zapsáno.
page-audit = Protokol změn
page-audit-help = Posledních { $count } zápisů. Databáze uchovává všechny, v tabulce writes.
setting-parameter = Parametr
    .help = Místo typu: blok/název nebo blok/název/část.
