### The window.

## Menus and tools

menu-file = Soubor
menu-capture = Záznam
menu-view = Zobrazení
menu-analyse = Analýza
menu-help = Nápověda
action-open = Otevřít…
action-save = Uložit
action-save-as = Uložit jako…
action-close = Zavřít záznam
action-quit = Ukončit
action-connect = Připojit k serveru…
action-demo = Spustit ukázku
action-start = Spustit nový záznam
action-stop = Zastavit záznam
action-disconnect = Odpojit
action-follow = Sledovat nové rámce
action-statistics = Zobrazit statistiku
action-about = O programu pbscope
tool-open = Otevřít
tool-connect = Připojit
tool-start = ● Start
tool-stop = ■ Stop
tool-statistics = Statistika

## The start view

start-subtitle = Otevřený analyzátor sběrnice PROFIBUS
start-open = Otevřít
start-open-help = Záznam .rcd nebo .bin. Můžete jej také přetáhnout do tohoto okna.
start-connect = Připojit
start-connect-help = Živý záznam ze serveru u sběrnice.
start-demo = Ukázka
start-demo-help = Simulovaná stáčecí linka s několika poruchami. Nepotřebuje hardware.
start-recent = Nedávné soubory

## The status bar

status-idle = Není otevřen žádný záznam
status-connecting = Připojování: { $server }…
status-connected = ■ Připojeno: { $server }
status-capturing = ● Probíhá záznam: { $server }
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
status-saving = Ukládání

## Panels

recording-file = Soubor
recording-unsaved = Neuložený záznam
recording-server = Server
recording-rate-change = Nová rychlost v
recording-start = Začátek
column-station = Stanice
table-empty = Žádné rámce
table-scrollbar = Poloha v záznamu
details-none = Vyberte rámec a zobrazí se jeho výklad.
hex-none = Není vybrán rámec
hex-title = Rámec { $no }, { $count } { $count ->
        [one] bajt
        [few] bajty
       *[other] bajtů
    }
hex-byte = Bajt { $at }: { $hex }

## Messages

message-both = { $first } { $second }
message-dismiss = Skrýt
message-leftover = Záznam z { $time } ({ $size } kB) nebyl uložen.
message-recover = Otevřít jej
message-delete = Smazat jej…
message-no-demo = Server ukázky nelze spustit: { $cause }.
message-saved = Do { $path } uloženo rámců: { $count }.
message-saved-so-far = Do { $path } jsou uloženy dosavadní rámce ({ $count }). Pozdější uloženy nejsou.
message-still-saving = Záznam se ještě ukládá. Počkejte, nebo ukládání zrušte ve stavovém řádku.
message-settings-aside = Nastavení nelze přečíst ({ $cause }), platí proto výchozí. Soubor je zachován jako { $path }.
message-settings-newer = zapsal je novější pbscope

## Dialogs

dialog-cancel = Zrušit
dialog-close = Zavřít
question-capture = Uložit záznam?
question-capture-text = Tento záznam nebyl uložen. Bez uložení budou jeho rámce smazány.
question-changes = Uložit změny?
question-changes-text = Popis záznamu se změnil. Jeho rámce zůstanou tak jako tak zachovány.
question-save = Uložit…
question-discard = Neukládat
question-replace = Nahradit soubory?
question-replace-text = Uložením se nahradí { $files }.
question-replace-yes = Nahradit
question-delete = Smazat záznam?
question-delete-text = Jeho rámce nejsou nikde jinde a nepůjde je obnovit.
question-delete-yes = Smazat
question-about-text = pbscope { $version }, otevřený analyzátor sběrnice PROFIBUS. Pouze naslouchá a na sběrnici nikdy nevysílá. Licence: MIT nebo Apache-2.0.
chooser-open = Otevřít záznam
chooser-save = Uložit jako
chooser-open-yes = Otevřít soubor
chooser-save-yes = Uložit soubor
chooser-all-files = Všechny soubory
chooser-up = ↑ Výš
chooser-name = Název nebo cesta
chooser-waiting = Vyberte soubor v systémovém dialogu. Pokud se žádný neobjevil, použijte vestavěný.
chooser-built-in = Použít vestavěný dialog
connection-title = Připojení k záznamovému serveru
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
