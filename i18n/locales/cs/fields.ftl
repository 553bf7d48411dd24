### A label and a plain explanation for each field of the registry.

## The frame as a whole

field-no = Číslo
    .help = Pořadí rámce v záznamu, od 1.
field-time = Čas
    .help = Od začátku prvního rámce po začátek tohoto.
field-time_ns = Čas v nanosekundách
    .help = Totéž jako prosté číslo. Bez přenosové rychlosti chybí.
field-time_bits = Čas v bitových dobách
    .help = Totéž v taktu sběrnice.
field-delta = Čas od minulého rámce
    .help = Od začátku předchozího rámce v záznamu.
field-len = Délka
    .help = Kolik má rámec bajtů.
field-hex = Bajty
    .help = Všechny bajty rámce, i poškozeného.
field-kind = Druh
    .help = Co je rámec zač. Služba znamená oba směry; pro jeden přidejte .req nebo .res.
field-service = Služba
    .help = Služba, a to i u potvrzení a odmítnutí, která ji přebírají z požadavku.
field-addr = Kterákoli adresa
    .help = Odesílatel nebo příjemce.
field-changed = Změněná data
    .help = Cyklická data, která se liší od minulých pro tuto stanici a směr, nebo jsou první.
field-problem = Problém
    .help = Tabulka rámec zvýrazňuje: poškozený, opakování, odmítnutí, porucha v diagnostice, výpadek, mlčící stanice nebo mezera v záznamu.

## Damage

field-damage = Poškozený rámec
    .help = Bajty porušují pravidla FDL, takže je žádná stanice nepřijala. Obvyklou příčinou je rušení, chybějící zakončení nebo dvě stanice se stejnou adresou.
field-error = Důvod
    .help = První pravidlo, které rámec porušuje.
field-damage-bytes = Vadné bajty
    .help = Bajty, které pravidlo porušují. Při chybném součtu může být vadný bit v kterémkoli sčítaném bajtu.
field-damage-da = Zdánlivý příjemce
    .help = Co stojí na místě cílové adresy. Může to být právě poškozený bajt.
field-damage-sa = Zdánlivý odesílatel
    .help = Co stojí na místě zdrojové adresy. Může to být právě poškozený bajt.
field-damage-fc = Zdánlivý řídicí bajt
    .help = Co stojí na místě řídicího bajtu. Může to být právě poškozený bajt.

## FDL

field-fdl = Rámec FDL
    .help = Obálka linkové vrstvy: kdo komu posílá a jak.
field-format = Formát
    .help = První bajt určuje, který z pěti formátů rámce následuje.
field-fdl-length = Délka (LE)
    .help = Počet bajtů od cílové adresy po konec dat. Posílá se dvakrát.
field-fdl-empty_sd2 = SD2 bez dat
    .help = Norma vyžaduje alespoň jeden datový bajt. Některé stanice slave neposílají žádný a master to přijme.
field-fdl-second_delimiter = Druhý oddělovač
    .help = Rámec SD2 za délkou opakuje svůj první bajt.
field-da = Příjemce
    .help = Stanice, které je rámec určen; 127 znamená všem. Krátké potvrzení adresu nemá a přebírá ji z požadavku.
field-sa = Odesílatel
    .help = Stanice, která rámec posílá. Krátké potvrzení adresu nemá a přebírá ji z požadavku.
field-fc = Řídicí bajt (FC)
    .help = Říká, zda jde o požadavek, nebo o odpověď, a o jakou.
field-fc-request = Požadavek
    .help = Nastaven v požadavku, nulový v odpovědi.
field-fc-fcb = Bit pořadí (FCB)
    .help = Mění se s každým novým požadavkem na stanici; při opakování zůstává stejný.
field-fc-fcv = Pořadí platí (FCV)
    .help = Příjemce má kontrolovat bit pořadí. Při prvním kontaktu je nulový.
field-fc-function = Funkce
    .help = Co požadavek po příjemci chce.
field-fc-station_type = Typ stanice
    .help = Za co se odpovídající stanice prohlašuje.
field-fc-status = Stav
    .help = Jak stanice požadavek vyřídila.
field-fdl-da_segment = Cílový segment
    .help = Segment sběrnice příjemce v sítích spojených mosty.
field-fdl-sa_segment = Zdrojový segment
    .help = Segment sběrnice odesílatele v sítích spojených mosty.
field-dsap = Cílový SAP
    .help = Přístupový bod služby u příjemce. V požadavku DP vybírá službu; cyklická data žádný nemají.
field-ssap = Zdrojový SAP
    .help = Přístupový bod služby u odesílatele. V odpovědi DP určuje službu.
field-data = Data
    .help = Bajty za adresami a SAP.
field-fdl-fcs = Kontrolní součet (FCS)
    .help = Součet bajtů od cílové adresy po konec dat modulo 256.
field-fdl-end = Koncový oddělovač
    .help = Vždy šestnáctkově 16.

## The conversation

field-conversation = V komunikaci
    .help = Co plyne z okolních rámců a co poznamenal záznam.
field-request = Odpovídá na rámec
    .help = Požadavek, na který tento rámec odpovídá.
field-reply_bits = Doba odezvy
    .help = Od konce požadavku po začátek této odpovědi (Tsdr).
field-retry = Opakování
    .help = Master opakuje požadavek, protože odpověď chyběla nebo byla poškozená.
field-first_contact = První kontakt
    .help = Master se se stanicí ještě nespojil nebo ji odepsal a zkouší to jednou, bez opakování.
field-drop_out = Výpadek
    .help = Master odepsal stanici, která si vyměňovala data, a spouští ji znovu. Příčina je v rámcích těsně před tím.
field-still_silent = Stále bez odpovědi
    .help = Stanice neodpověděla ani na minulý první kontakt. Je vypnutá, odpojená nebo má jinou adresu.
field-capture-line_error = Chyba parity nebo znaku
    .help = Přijímač, který pořídil záznam, viděl v tomto rámci vadný znak.
field-capture-estimated_time = Odhadnutý čas
    .help = Adaptér nedokázal čas tohoto rámce určit přesně.
field-capture-lost_before = Před ním chybí rámce
    .help = Záznam těsně před tímto rámcem některé vynechal. Není to chyba sběrnice.
field-capture-trigger = Spustil trigger
    .help = Tento rámec splnil podmínku, na kterou záznam čekal.

## Any service

field-malformed = Neodpovídá službě
    .help = Rámec je v pořádku, ale těchto bajtů je na jeho službu málo, nebo moc.
field-reserved = Vyhrazené bity
    .help = Bity, které norma nepoužívá a které jsou zde nastaveny.
field-other = Není DP-V0
    .help = Platný rámec FDL, který nenese žádnou službu DP-V0. Sběrnici mohou sdílet i jiné protokoly.
field-other-protocol = Zřejmě jde o
    .help = Odhad podle SAP a prvních bajtů.

## Cyclic data

field-dx = Data_Exchange
    .help = Cyklická výměna: master posílá výstupy a slave odpovídá svými vstupy.
field-dx-diag_waiting = Čeká diagnostika
    .help = Slave odpovídá s vysokou prioritou, aby si master vyzvedl novou diagnostiku.
field-dx-outputs = Bajtů výstupů
    .help = Kolik bajtů jde od mastera do procesu.
field-dx-inputs = Bajtů vstupů
    .help = Kolik bajtů jde z procesu k masterovi.
field-dx-output = Výstup
    .help = Jeden bajt výstupů dvojkově, šestnáctkově, desítkově a v ASCII.
field-dx-input = Vstup
    .help = Jeden bajt vstupů dvojkově, šestnáctkově, desítkově a v ASCII.
field-rd_inp = Rd_Inp
    .help = Master čte vstupy stanice slave, aniž by ji řídil.
field-rd_outp = Rd_Outp
    .help = Master čte výstupy stanice slave, aniž by ji řídil.

## Slave_Diag

field-diag = Slave_Diag
    .help = Hlášení stanice slave o jejím stavu a poruchách.
field-diag-left_over = Chyba z doby před záznamem
    .help = Je to první diagnostika stanice v záznamu, takže chyba zbyla z náběhu, který záznam neobsahuje. Rozhoduje další diagnostika.
field-diag-status1 = Stav 1
    .help = Proč slave není připraven, pokud není.
field-diag-station_non_existent = Station_Non_Existent
    .help = Master se se stanicí nemůže spojit. Slave sám posílá 0.
field-diag-station_not_ready = Station_Not_Ready
    .help = Slave ještě není připraven k výměně dat. Při náběhu je to po několik dotazů normální.
field-diag-cfg_fault = Cfg_Fault
    .help = Slave odmítl Chk_Cfg: moduly v projektu mastera neodpovídají modulům v zařízení.
field-diag-ext_diag = Ext_Diag
    .help = Zařízení hlásí poruchu, kterou popisují bloky níže. Je-li nulový, bloky hlásí jen stav.
field-diag-not_supported = Not_Supported
    .help = Master žádal něco, co slave neumí, například Sync nebo Freeze.
field-diag-invalid_slave_response = Invalid_Slave_Response
    .help = Master dostal nesmyslnou odpověď. Slave sám posílá 0.
field-diag-prm_fault = Prm_Fault
    .help = Slave odmítl Set_Prm: nesouhlasí identifikační číslo nebo uživatelský parametr.
field-diag-master_lock = Master_Lock
    .help = Stanici řídí jiný master. Slave sám posílá 0.
field-diag-status2 = Stav 2
    .help = Co slave potřebuje a v jakých je režimech.
field-diag-prm_req = Prm_Req
    .help = Slave čeká na parametry a konfiguraci. Po zapnutí nebo vypršení watchdogu je to normální.
field-diag-stat_diag = Stat_Diag
    .help = Slave nemá platná data a master stále čte jeho diagnostiku. Při náběhu je to po několik dotazů normální.
field-diag-always_one = Vždy 1
    .help = Tento bit nastavuje každý DP slave.
field-diag-wd_on = WD_On
    .help = Watchdog běží: když master zmlkne, výstupy přejdou do bezpečného stavu.
field-diag-freeze_mode = Freeze_Mode
    .help = Vstupy drží hodnoty z posledního příkazu Freeze.
field-diag-sync_mode = Sync_Mode
    .help = Výstupy se změní až s dalším příkazem Sync.
field-diag-deactivated = Deactivated
    .help = Master vyřadil stanici ze svého cyklu. Slave sám posílá 0.
field-diag-status3 = Stav 3
    .help = Zda je diagnostika úplná.
field-diag-ext_diag_overflow = Ext_Diag_Overflow
    .help = Slave má k hlášení více, než se vejde do rámce.
field-diag-master = Řídicí master
    .help = Master, který stanici parametrizoval.
field-diag-ident = Identifikační číslo
    .help = Typ zařízení. Musí souhlasit s projektem mastera a se souborem GSD.
field-diag-device = Blok zařízení
    .help = Údaje výrobce o celém zařízení. Význam uvádí jeho příručka nebo soubor GSD.
field-diag-block_length = Délka bloku
    .help = Počet bajtů bloku včetně hlavičky.
field-diag-device-byte = Bajt
    .help = Jeden bajt údajů výrobce. Soubor GSD čísluje bity diagnostiky od bitu 0 bajtu 0.
field-diag-identifier = Blok modulů
    .help = Bit pro každý modul, který má co hlásit.
field-diag-module = Modul s diagnostikou
    .help = Pořadí modulu v konfiguraci, od 0.
field-diag-channel = Blok kanálu
    .help = Porucha jednoho vstupu nebo výstupu.
field-diag-channel-module = Modul
    .help = Pořadí modulu s tímto kanálem v konfiguraci, od 0.
field-diag-channel-direction = Směr
    .help = Zda je kanál vstup, nebo výstup.
field-diag-channel-number = Kanál
    .help = Číslo kanálu v modulu, od 0.
field-diag-channel-width = Šířka
    .help = Kolik dat kanál má.
field-diag-channel-error = Porucha
    .help = Co je s kanálem v nepořádku. Kódy 16 až 31 určuje výrobce a popisuje je soubor GSD.
field-diag-revision = Revize
    .help = Číslo revize zařízení.

## Set_Prm

field-prm = Set_Prm
    .help = Master si stanici zabírá a nastavuje ji. Potvrzení znamená jen přijetí; výsledek ukáže další diagnostika.
field-prm-status = Stav stanice
    .help = Co master od stanice chce.
field-prm-access = Přístup
    .help = Co znamenají Lock_Req a Unlock_Req dohromady.
field-prm-lock_req = Lock_Req
    .help = Master zamyká stanici před ostatními mastery.
field-prm-unlock_req = Unlock_Req
    .help = Master stanici uvolňuje, často těsně před novým náběhem. Má přednost před Lock_Req.
field-prm-sync_req = Sync_Req
    .help = Slave musí umět příkaz Sync.
field-prm-freeze_req = Freeze_Req
    .help = Slave musí umět příkaz Freeze.
field-prm-wd_on = WD_On
    .help = Zapíná watchdog. Bez něj si výstupy při výpadku mastera ponechají své hodnoty.
field-prm-watchdog_ms = Doba watchdogu
    .help = Po této době bez mastera uvede slave výstupy do bezpečného stavu: součin obou činitelů krát 10 ms, s DPV1_Enable a WD_Base_1ms krát 1 ms.
field-prm-other_watchdog_ms = Doba watchdogu, jiný výklad
    .help = Jen soubor GSD říká, zda je bit 2 prvního uživatelského bajtu WD_Base_1ms. Toto je doba pro případ, že odhad výše neplatí.
field-prm-wd_fact_1 = WD_Fact_1
    .help = První činitel doby watchdogu.
field-prm-wd_fact_2 = WD_Fact_2
    .help = Druhý činitel doby watchdogu.
field-prm-min_tsdr = min Tsdr
    .help = Nejméně tak dlouho slave čeká, než odpoví; 0 ponechá dosavadní hodnotu.
field-prm-ident = Identifikační číslo
    .help = Typ zařízení, který master očekává. Jiný slave odpoví chybou Prm_Fault.
field-prm-groups = Skupiny
    .help = Skupiny, do kterých slave patří pro Global_Control, každá jedním bitem.
field-prm-group = Skupina
    .help = Jedna skupina stanice, 1 až 8.
field-prm-user = Uživatelské parametry
    .help = Vlastní nastavení zařízení. Význam uvádí jeho soubor GSD.
field-prm-user-byte = Bajt
    .help = Jeden bajt parametrů dvojkově, šestnáctkově, desítkově a v ASCII.
field-prm-dpv1 = Pokud je slave DP-V1
    .help = Slave DP-V1 čte první tři uživatelské bajty takto. Z rámce není poznat, zda jím je.
field-prm-dpv1-enable = DPV1_Enable
    .help = Otevírá acyklické spojení s tímto masterem.
field-prm-dpv1-fail_safe = Fail_Safe
    .help = Ve stavu Clear neposílá master místo nul žádné výstupy.
field-prm-dpv1-publisher = Publisher_Enable
    .help = Slave posílá své vstupy všem, aby je mohly použít jiné stanice.
field-prm-dpv1-wd_base_1ms = WD_Base_1ms
    .help = Činitelé watchdogu se násobí 1 ms místo 10 ms.
field-prm-dpv1-pull_plug_alarm = Alarm vyjmutí a zasunutí
    .help = Slave smí hlásit vyjmutí nebo zasunutí modulu.
field-prm-dpv1-process_alarm = Procesní alarm
    .help = Slave smí hlásit událost v procesu, například překročení meze.
field-prm-dpv1-diagnostic_alarm = Diagnostický alarm
    .help = Slave smí hlásit poruchu jako alarm.
field-prm-dpv1-vendor_alarm = Alarm výrobce
    .help = Slave smí posílat alarmy určené výrobcem.
field-prm-dpv1-status_alarm = Stavový alarm
    .help = Slave smí hlásit změnu stavu modulu.
field-prm-dpv1-update_alarm = Alarm změny
    .help = Slave smí hlásit, že někdo změnil parametr.
field-prm-dpv1-check_cfg_mode = Check_Cfg_Mode
    .help = Slave smí tolerovat konfiguraci odlišnou od své.
field-prm-dpv1-prm_cmd = PrmCmd
    .help = Parametry obsahují příkaz pro redundantní stanici.
field-prm-dpv1-isom_req = IsoM_Req
    .help = Slave má běžet synchronně s taktem sběrnice.
field-prm-dpv1-prm_structure = Prm_Structure
    .help = Další parametry jsou v blocích s hlavičkami.
field-prm-dpv1-alarm_mode = Alarm_Mode
    .help = Kolik alarmů smí najednou čekat na potvrzení.
field-ext_prm = Set_Ext_Prm
    .help = Další parametry, které se nevejdou do Set_Prm.

## Chk_Cfg and Get_Cfg

field-cfg = Konfigurace
    .help = Moduly stanice: v Chk_Cfg tak, jak je očekává master, v Get_Cfg tak, jak je slave má.
field-cfg-modules = Modulů
    .help = Počet identifikátorů. Jeden fyzický modul jich může mít několik.
field-cfg-inputs = Bajtů vstupů celkem
    .help = Velikost každé odpovědi Data_Exchange.
field-cfg-outputs = Bajtů výstupů celkem
    .help = Velikost každého požadavku Data_Exchange.
field-cfg-module = Modul
    .help = Jeden identifikátor, číslovaný od 0. Cyklická data nesou bajty modulů v tomto pořadí.
field-cfg-module-special = Zvláštní formát
    .help = Délky jsou v samostatných bajtech a mohou následovat bajty výrobce.
field-cfg-module-empty = Bez cyklických dat
    .help = Prázdná pozice nebo modul bez vstupů a výstupů.
field-cfg-module-inputs = Bajtů vstupů
    .help = Podíl modulu na vstupech.
field-cfg-module-outputs = Bajtů výstupů
    .help = Podíl modulu na výstupech.
field-cfg-module-count = Počet
    .help = Počet bajtů nebo slov. V bitech je o jedna méně.
field-cfg-module-unit = Jednotka
    .help = Zda se počítají bajty, nebo dvoubajtová slova.
field-cfg-module-consistent = Konzistentní
    .help = Všechna data modulu se čtou a zapisují najednou.
field-cfg-module-vendor = Bajty výrobce
    .help = Bajty, kterými výrobce rozlišuje své moduly.
field-cfg-module-unchecked = Bajty výrobce bez kontroly
    .help = Bajty výrobce nenásledují a slave je nemá kontrolovat.

## Global_Control

field-gc = Global_Control
    .help = Příkaz mastera více jeho stanicím najednou. Bez nastaveného bitu oznamuje, že je master ve stavu Operate.
field-gc-command = Příkaz
    .help = Co mají stanice udělat.
field-gc-clear_data = Clear_Data
    .help = Všechny výstupy přejdou do bezpečného stavu. Při náběhu a zastaveném automatu je to normální.
field-gc-unfreeze = Unfreeze
    .help = Vstupy opět sledují proces. Má přednost před Freeze.
field-gc-freeze = Freeze
    .help = Stanice nyní sejmou své vstupy a podrží je.
field-gc-unsync = Unsync
    .help = Výstupy opět sledují mastera. Má přednost před Sync.
field-gc-sync = Sync
    .help = Stanice nyní nastaví své výstupy a podrží je.
field-gc-groups = Skupiny
    .help = Skupiny, kterých se příkaz týká, každá jedním bitem; 0 znamená všechny stanice.
field-gc-group = Skupina
    .help = Jedna dotčená skupina, 1 až 8.

## Set_Slave_Add

field-ssa = Set_Slave_Add
    .help = Přiděluje stanici novou adresu. Slave ji přijme jen před parametrizací.
field-ssa-new_address = Nová adresa
    .help = Adresa, kterou má slave převzít, 0 až 125.
field-ssa-ident = Identifikační číslo
    .help = Poslechne jen zařízení tohoto typu.
field-ssa-no_add_chg = No_Add_Chg
    .help = Zakazuje pozdější změny adresy.
field-ssa-vendor = Údaje výrobce
    .help = Další bajty, které si má slave uložit.

## Master-master

field-mm = Master-master
    .help = Inženýrský nástroj čte nebo mění mastera třídy 1.
field-mm-function = Funkce
    .help = O co se žádá. Jiný kód v odpovědi značí chybu, v jejímž kódování se prameny rozcházejí.
field-mm-identifier = Předmět
    .help = O čí diagnostiku jde: jedné stanice, nebo samotného mastera.
field-mm-area = Oblast
    .help = O kterou sadu parametrů mastera jde.
field-mm-timeout = Časový limit
    .help = Jak dlouho master čeká mezi kroky přenosu.
field-mm-max_length = Největší blok
    .help = Nejvyšší počet datových bajtů v jednom kroku.
field-mm-offset = Posun
    .help = Kde v oblasti data leží.
field-mm-length = Délka
    .help = O kolik bajtů se žádá.
field-mm-activate = Aktivace
    .help = Zda se sada parametrů zapíná, nebo vypíná.
field-mm-mode = Režim
    .help = Provozní režim, do kterého má master přejít.
field-mm-data = Data
    .help = Přenášené bajty.

## Ident

field-ident = Ident
    .help = Stanice sděluje, kdo ji vyrobil. Některé řadiče posílají čtyři texty v jiném pořadí.
field-ident-vendor = Výrobce
    .help = Kdo stanici vyrobil.
field-ident-controller = Řadič
    .help = Typ jejího řadiče sběrnice.
field-ident-hardware = Verze hardwaru
    .help = Verze jejího hardwaru.
field-ident-software = Verze softwaru
    .help = Verze jejího softwaru.
