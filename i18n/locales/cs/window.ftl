### The window.

## Menus and tools

menu-file = Soubor
menu-edit = Úpravy
menu-capture = Snímání
menu-simulate = Simulace
menu-filter = Filtr
menu-go = Přejít
menu-view = Zobrazení
menu-analyse = Analýza
menu-help = Nápověda
menu-export = Exportovat tabulku do CSV
menu-recent-filters = Nedávné filtry
menu-forget-filter = Smazat pojmenovaný filtr
menu-next-loss = Další výpadek stanice
menu-columns = Sloupce
menu-time = Čas
menu-numbers = Čísla
action-open = Otevřít…
action-save = Uložit
action-save-as = Uložit jako…
action-close = Zavřít záznam
action-quit = Ukončit
action-connect = Připojit k serveru nebo adaptéru…
action-demo = Spustit ukázku
action-start = Spustit nový záznam
action-stop = Zastavit záznam
action-disconnect = Odpojit
action-follow = Sledovat nové rámce
action-save-shown = Uložit zobrazené rámce…
action-save-selected = Uložit vybrané rámce…
action-export = Exportovat rámce…
action-paste = Otevřít text ze schránky
action-origin = Jak byl soubor načten…
action-settings = Nastavení…
action-select-all = Vybrat vše
action-copy-rows = Kopírovat řádky
action-copy-bytes = Kopírovat bajty
action-bookmark = Přidat nebo odebrat záložku
action-comment = Komentář…
action-time-reference = Nastavit nebo zrušit vztažný čas
action-name-station = Pojmenovat stanici…
action-filter = Napsat filtr
action-filter-dialog = Vybrat rámce…
action-limit = Omezit tabulku na tento úsek
action-clear-filter = Zobrazit všechny rámce
action-match-any = Stačí splnit jeden pojmenovaný filtr
action-name-filter = Pojmenovat tento filtr…
action-filter-by = Filtr: { $term }
action-filter-and = Přidat k filtru: { $term }
action-filter-out = Skrýt: { $term }
action-find = Najít…
action-find-next = Najít další
action-find-previous = Najít předchozí
action-next-problem = Další problém
action-previous-problem = Předchozí problém
action-next-trigger = Další spouštěč
action-next-bookmark = Další záložka
action-previous-bookmark = Předchozí záložka
action-go-to-frame = Číslo rámce…
action-go-to-time = Čas…
action-counterpart = Přejít na požadavek či odpověď
action-reset-layout = Obnovit panely a sloupce
action-whole = Zobrazit celý záznam
action-zoom-in = Zvětšit
action-zoom-out = Zmenšit
action-zoom-reset = Normální velikost
action-plot-value = Vykreslit tuto hodnotu
action-statistics = Zobrazit nebo skrýt statistiku
action-filter-help = Filtry a pole
action-about = O programu pbscope
tool-open = Otevřít
tool-connect = Připojit
tool-start = ● Start
tool-stop = ■ Stop

## The start view

start-subtitle = Otevřený analyzátor sběrnice PROFIBUS
start-open = Otevřít
start-open-help = Záznam, data z logického analyzátoru, výpis ze sériového portu, textový výpis nebo pcap. Soubor sem lze i přetáhnout a rámce vložit jako text.
start-connect = Připojit
start-connect-help = Živý záznam ze serveru u sběrnice nebo z adaptéru v tomto počítači.
start-demo = Ukázka
start-demo-help = Simulovaná stáčecí linka s několika poruchami. Nepotřebuje hardware.
start-bench = Dílna
start-bench-help = Sestavte sběrnici, odhadněte dobu cyklu, způsobte poruchu a sledujte ji v analyzátoru.
start-examples = Simulované příklady
start-recent = Nedávné soubory

## The status bar

status-idle = Není otevřen žádný záznam
status-connecting = Připojování: { $server }…
status-connected = ■ Připojeno: { $server }
status-capturing = ● Probíhá záznam: { $server }
status-reconnecting = ✖ Obnovuje se spojení s { $server }…
status-dropped = zahozeno: { $count }
status-downloading = Stahování
status-demo = ukázka
status-no-baud = neznámá rychlost
status-frames = { $count } { $count ->
        [one] rámec
        [few] rámce
       *[other] rámců
    }
status-damaged = { $count } { $count ->
        [one] poškozený
        [few] poškozené
       *[other] poškozených
    }
status-gaps = { $count } { $count ->
        [one] mezera
        [few] mezery
       *[other] mezer
    }
status-reading = Načítání
status-paused = Zastaveno na
status-resume = Načíst zbytek
status-notices = { $count } upozornění
status-reference = čas se počítá od rámce { $no }
status-shown = zobrazeno { $count }
status-filtering = Filtrování
status-searching = Hledání
hint-nothing = Žádný rámec nenalezen
hint-wrapped = Hledání pokračovalo od druhého konce
hint-no-counterpart = Tento rámec nemá požadavek ani odpověď
hint-no-bookmarks = Nejsou žádné záložky
hint-copied = Zkopírováno rámců: { $count }
hint-copied-first = Zkopírováno jen prvních { $count } rámců
hint-saved = Uloženo do { $path }
status-saving = Ukládání

## Panels

panel-frames = Rámce
panel-recording = Záznam
panel-bookmarks = Záložky
panel-stations = Stanice
panel-live-list = Přehled adres
panel-bytes = Bajty
panel-details = Podrobnosti
panel-statistics = Statistika
panel-timeline = Časová osa
panel-divider = Předěl mezi panely
panel-hide = Skrýt panel
panel-float = Přesunout do vlastního okna
recording-file = Soubor
recording-unsaved = Neuložený záznam
recording-server = Server
recording-rate-change = Nová rychlost v
recording-start = Začátek
recording-trigger-help = Klepnutím přejdete na rámec, který jej aktivoval.
column-station = Stanice
table-empty = Žádné rámce
column-control = FC
table-none-shown = Filtrem neprošel žádný rámec
table-hidden = (mimo filtr)
table-delta-help = Čas od řádku nad ním
table-move-left = Posunout vlevo
table-move-right = Posunout vpravo
table-width = Šířka sloupce
table-scrollbar = Poloha v záznamu
details-none = Vyberte rámec a zobrazí se jeho výklad.
hex-none = Není vybrán rámec
hex-title = Rámec { $no }, { $count } { $count ->
        [one] bajt
        [few] bajty
       *[other] bajtů
    }
hex-byte = Bajt { $at }: { $hex }

bookmarks-none = Vyberte rámec a v nabídce Úpravy přidejte záložku.
bookmarks-remove = Odebrat záložku
bookmarks-edit = Upravit komentář
stations-none = Žádná stanice se neozvala
stations-absent = neozvala se
stations-lost = výpadek { $count }×
stations-lost-help = Přejít na další výpadek
stations-losses = Výpadky v rámci
stations-diagnosis = Poslední diagnostika
stations-diagnosis-help = Přejít na diagnostiku, která to hlásí
stations-frames = Její rámce
stations-plot = Graf časů
stations-name = Název…
timeline-range = { $from } až { $to }
timeline-slice = { $time }: zatížení { $load }, poškozené { $damaged }, opakování { $retries }
timeline-slice-no-load = { $time }: poškozené { $damaged }, opakování { $retries }
timeline-drop-outs = Výpadky
timeline-help = Kliknutím přejdete. Tažením přiblížíte, se Shiftem omezíte i tabulku.
time-relative = Od začátku nebo vztažného času
time-absolute = Datum a denní čas
time-difference = Od předchozího rámce na sběrnici
time-seconds = V sekundách
time-bit-times = V bitových dobách
numbers-usual = Adresy desítkově, data šestnáctkově
numbers-decimal = Vše desítkově
numbers-hex = Vše šestnáctkově

## Filtering and finding

search-filter = Výraz filtru
search-filter-hint = Filtr, například: kind == slave_diag && addr == 26
search-apply = Použít
search-named = Pojmenované ▾
search-dialog = Vybrat…
search-active = Filtrováno
search-and = a
search-or = nebo
search-use = Použít { $name }
search-find = Co hledat
search-find-hint = Najít, například: diag.cfg_fault
search-bytes-hint = Najít, například: 82 3D
search-expression = Najít výraz
search-bytes = Najít bajty
search-previous = ↑ Předchozí
search-next = ↓ Další
search-field = Hledat pole
search-examples = Kliknutím na příklad nebo pole podle něj budete filtrovat.
search-close = Zavřít hledání
named-no-routine = Skrýt tokeny a dotazy GAP
named-no-cyclic = Skrýt cyklická data
named-problems = Jen problémy
named-start-ups = Náběhy
named-changed = Jen změněná data
choose-title = Výběr zobrazených rámců
choose-help = Rámec se zobrazí, je-li zaškrtnut jeho formát, služba, odesílatel i příjemce. Orámované adresy se v tomto záznamu vyskytují.
choose-formats = Formáty
choose-services = Služby
choose-other = Jiné protokoly
choose-tokens = Tokeny
choose-damaged = Poškozené rámce
choose-broadcasts = Zprávy všem
choose-all = Vše
choose-none = Nic
choose-invert = Obrátit
choose-everything = Zobrazí se všechny rámce. Zde se objeví výraz.
choose-reset = Zaškrtnout vše
choose-apply = Zobrazit tyto rámce

## Statistics

page-timing = Doby cyklu
page-counters = Čítače
page-traffic = Provoz
page-plots = Grafy časů
page-ring = Logický kruh
page-values = Procesní hodnoty
plot-export = Export CSV…
plot-go = Přejít na tento rámec
plot-zoomed = Jen { $range }, podle přiblížení časové osy.
plot-what = Graf
plot-cycle = Doba cyklu: { $station }
plot-rotation = Oběh tokenu: { $station }
plot-reply = Doba odezvy: { $station }
plot-over-time = Graf v čase
plot-histogram = Histogram
plot-longer = Histogram vynechává nejdelší časy ({ $count }).
plot-nothing = Nebyla změřena žádná doba cyklu, oběhu ani odezvy.
plot-no-load = Pro zatížení sběrnice je potřeba přenosová rychlost a časy rámců.
plot-mean-load = Průměr záznamu
plot-ring = Logický kruh masterů
plot-ring-order = Token putuje { $order }. U každého mastera je průměrná doba oběhu.
plot-ring-outside = Mimo kruh: { $station } ({ $state })
plot-no-masters = V kruhu není žádný master.
plot-no-data = Žádný slave si nevyměnil data.
plot-no-value = Data zde takovou hodnotu nemají. Zkontrolujte směr, bajt a typ.
plot-value = Hodnota
plot-offset = Bajt
plot-type = Typ
plot-bit = bit
plot-bit-number = číslo bitu
plot-u8 = 8 bitů bez znaménka
plot-i8 = 8 bitů se znaménkem
plot-u16 = 16 bitů bez znaménka
plot-i16 = 16 bitů se znaménkem
plot-u32 = 32 bitů bez znaménka
plot-i32 = 32 bitů se znaménkem
plot-f32 = 32bitové reálné
plot-little-endian = Nižší bajt první

## Settings

settings-title = Nastavení
settings-language = Jazyk
settings-language-en = English
settings-language-cs = Čeština
settings-system = Podle systému
settings-theme = Barvy
settings-light = Světlé
settings-dark = Tmavé
settings-zoom = Zvětšení
settings-working-folder = Pracovní složka
settings-working-folder-help = Zde leží živý záznam, dokud není uložen.
settings-browse = Procházet…
settings-frame-limit = Rámců v záznamu
settings-break = Výpadek sítě
settings-reconnect = Znovu se připojit a pokračovat v záznamu
settings-start-view = Úvodní obrazovka
settings-start-view-on = Zobrazit, dokud není nic otevřeno
settings-servers = Uložené servery
settings-server-address = Počítač:port
settings-add-server = Přidat server
settings-remove = Odebrat

## Messages

message-filter-off = Filtr se k tomuto záznamu nehodí a byl vypnut. { $cause }
message-own-file = { $path } patří k otevřenému záznamu. Zvolte jiný název.
message-still-reading = Záznam se ještě načítá, takže by rámce chyběly. Počkejte, nebo načítání zrušte ve stavovém řádku.

message-both = { $first } { $second }
message-dismiss = Skrýt
message-dropped = Rámce přicházely rychleji, než je síť nebo disk stačily odebírat, a některé byly zahozeny. Jsou spočítány a každá mezera je označena.
message-leftover = Záznam z { $time } ({ $size } kB) nebyl uložen.
message-recover = Otevřít jej
message-delete = Smazat jej…
message-no-demo = Server ukázky nelze spustit: { $cause }.
message-saved = Do { $path } uloženo rámců: { $count }.
message-saved-so-far = Do { $path } jsou uloženy dosavadní rámce ({ $count }). Pozdější uloženy nejsou.
message-still-saving = Záznam se ještě ukládá. Počkejte, nebo ukládání zrušte ve stavovém řádku.
message-file-grown = Do souboru { $path } zapisuje jiný program. Zobrazují se i jeho nové rámce.
message-file-shrunk = Jiný program zkrátil soubor { $path }, takže některé z těchto rámců už nelze číst. Otevřete jej znovu.
message-file-gone = Soubor { $path } byl odstraněn nebo nahrazen. Jeho rámce lze stále číst: chcete-li je zachovat, použijte před zavřením „Uložit jako“.
message-settings-aside = Nastavení nelze přečíst ({ $cause }), platí proto výchozí. Soubor je zachován jako { $path }.
message-settings-newer = zapsal je novější pbscope

## Dialogs

dialog-cancel = Zrušit
dialog-ok = OK
dialog-close = Zavřít
question-capture = Uložit záznam?
question-capture-text = Tento záznam nebyl uložen. Bez uložení budou jeho rámce smazány.
question-changes = Uložit změny?
question-changes-text = Změnily se názvy, záložky nebo rychlost. Rámce zůstanou tak jako tak zachovány.
question-scenario = Uložit scénář?
question-scenario-text = Sběrnice v dílně se od uložení změnila.
question-changed-outside = Soubor { $path } od otevření změnil jiný program. Uložením se tyto změny zahodí.
question-save = Uložit…
question-discard = Neukládat
question-replace = Nahradit soubory?
question-replace-text = Uložením se nahradí { $files }.
question-replace-yes = Nahradit
question-delete = Smazat záznam?
question-delete-text = Jeho rámce nejsou nikde jinde a nepůjde je obnovit.
question-delete-yes = Smazat
question-about-text = pbscope { $version }, otevřený analyzátor sběrnice PROFIBUS. Pouze naslouchá a na sběrnici nikdy nevysílá. Licence: MIT nebo Apache-2.0.
prompt-frame-title = Přejít na rámec
prompt-frame = Číslo rámce, 1 až { $count }
prompt-time-title = Přejít na čas
prompt-time = Od začátku nebo vztažného času, například 1,5 nebo 250 ms, nebo podle hodin, například 14:03:20
prompt-bit-time = Bitové doby od začátku nebo vztažného času
prompt-comment-title = Záložka
prompt-comment = Komentář k rámci { $no }
prompt-station-title = Pojmenovat stanici
prompt-station = Název stanice { $address }
prompt-filter-title = Pojmenovat filtr
prompt-filter = Název, pod kterým bude uveden
prompt-mistake = „{ $text }“ se sem nehodí.
chooser-open = Otevřít záznam
chooser-save = Uložit jako
chooser-open-yes = Otevřít soubor
chooser-save-yes = Uložit soubor
chooser-folder-yes = Použít tuto složku
chooser-all-files = Všechny soubory
chooser-up = ↑ Výš
chooser-name = Název nebo cesta
chooser-waiting = Vyberte soubor v systémovém dialogu. Pokud se žádný neobjevil, použijte vestavěný.
chooser-built-in = Použít vestavěný dialog
connection-title = Záznam ze sběrnice
connection-choose = Vyberte
connection-host = Počítač
connection-port = Port
connection-endless = Do zastavení
connection-limited = Nejvýše
connection-settings = Nastavení serveru
connection-unread = Zůstanou beze změny, dokud je nenačtete a nezměníte.
connection-waiting = Připojování…
connection-filter = Použít filtr serveru
connection-trigger = Čekat na trigger serveru
connection-reset-time = Vynulovat časovou základnu
connection-read = Načíst nastavení
connection-apply = Použít nastavení
connection-start = Spustit záznam
connection-page-source = Zdroj
connection-page-filter = Filtr
connection-page-stored = Záznamy na serveru
connection-server = Záznamový server
connection-adapter = Adaptér v tomto počítači
connection-serial-port = Sériový port
connection-ports = Porty ▾
connection-no-port = Zvolte sériový port adaptéru.
connection-auto = Vyhledat
connection-adapter-help = pbscope jen naslouchá. Odbočku ze sběrnice udělejte krátkou a zakončení v adaptéru vypněte. Adaptér USB skrývá mezery mezi rámci, časy jsou proto jen odhady.
connection-filter-help = Rámce, které nevyhovují, se vůbec nezaznamenají, takže statistiky už nepopisují celou sběrnici. Chcete-li rámce jen skrýt, použijte filtr nad tabulkou.
connection-filter-hint = Prázdný: uchová se každý rámec
connection-one-station = Jedna stanice
connection-no-routine = Bez tokenů a dotazů GAP
connection-no-cyclic = Bez cyklických dat
connection-table-filter = Filtr tabulky
connection-everything = Uchovat každý rámec
trigger-on = Uchovat jen rámce kolem události
trigger-when = Když
trigger-lost = vypadne stanice
trigger-back = se vypadlá stanice vrátí
trigger-fault = stanice odmítne svůj náběh
trigger-silent = sběrnice utichne
trigger-damaged = je rámec poškozen
trigger-retry = se požadavek opakuje
trigger-diagnosis = stanice hlásí poruchu v diagnostice
trigger-expression = rámec vyhoví výrazu
trigger-expression-label = Výraz
trigger-hint = Například: addr == 26 && data[0] == 0xFF
trigger-any-station = Kterákoli
trigger-one-station = Jen
trigger-before = Rámců před
trigger-after = Rámců po
trigger-then = Potom
trigger-stop = Skončit
trigger-rearm = Čekat na další
trigger-help = Spouštěč vidí každý rámec sběrnice. Počty se týkají rámců, které projdou filtrem záznamu.
stored-needs-server = Záznamový server umí zaznamenávat sám, i když není nikdo připojen. Zvolte jej na první stránce a uvidíte jeho záznamy.
stored-at = Zaznamenal { $server }
stored-refresh = Obnovit
stored-download = Stáhnout…
access-title = Je to správný server?
access-key-title = Přístupový klíč
access-confirm = K serveru { $server } se připojujete poprvé. Ověřte, že jeho protokol uvádí tento otisk. Ptáme se jen jednou.
access-changed = { $server } předkládá jiný certifikát, než který jste potvrdili. Buď byl znovu nainstalován, nebo se za něj někdo vydává. Pokračujte, jen pokud jeho protokol uvádí tento otisk.
access-no-tls = { $server } dříve spojení šifroval, a teď ne. Buď byl nastaven jinak, nebo se za něj někdo vydává.
access-needs-key = { $server } vyžaduje přístupový klíč.
access-wrong-key = { $server } přístupový klíč nepřijal.
access-expected = Vím, že se server změnil
access-key = Klíč
access-key-help = Soubor, který jej obsahuje, uvádí protokol serveru.
access-keep-key = Uložit klíč v tomto počítači
access-trust = Důvěřovat a připojit
access-unencrypted = Připojit bez šifrování

## Without a window

start-failed = pbscope nemůže otevřít okno. { $what } Příkazový řádek pbscope-cli okno nepotřebuje: zkuste „pbscope-cli diagnose SOUBOR“. Systém hlásí: { $cause }
    .display = Chybí displej: není nastavena proměnná DISPLAY ani WAYLAND_DISPLAY. Přes SSH použijte „ssh -X“.
    .graphics = Potřebuje grafický ovladač s OpenGL 2 nebo novějším. V Debianu či Ubuntu nainstalujte libgl1, libegl1 a libgl1-mesa-dri.
    .library = Chybí systémová knihovna. V Debianu či Ubuntu nainstalujte libxkbcommon-x11-0, libxcursor1, libxi6, libx11-xcb1 a libwayland-client0.
    .other = Ověřte, že displej běží a že jej tento uživatel smí používat.
