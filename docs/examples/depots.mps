* Open depots, and serve each town from one that is open. The figures are invented.
NAME depots
ROWS
 N cost
 E town1
 E town2
 E town3
 E town4
 E town5
 E town6
 E town7
 E town8
 L room_Ash
 L room_Birch
 L room_Cedar
 L room_Elm
 L room_Fir
 L room_Oak
COLUMNS
 first 'MARKER' 'INTORG'
 open_Ash cost 56 room_Ash -5
 Ash_1 cost 16 town1 1
 Ash_1 room_Ash 1
 Ash_2 cost 8 town2 1
 Ash_2 room_Ash 1
 Ash_3 cost 23 town3 1
 Ash_3 room_Ash 1
 Ash_4 cost 13 town4 1
 Ash_4 room_Ash 1
 Ash_5 cost 18 town5 1
 Ash_5 room_Ash 1
 Ash_6 cost 19 town6 1
 Ash_6 room_Ash 1
 Ash_7 cost 19 town7 1
 Ash_7 room_Ash 1
 Ash_8 cost 19 town8 1
 Ash_8 room_Ash 1
 open_Birch cost 74 room_Birch -5
 Birch_1 cost 22 town1 1
 Birch_1 room_Birch 1
 Birch_2 cost 15 town2 1
 Birch_2 room_Birch 1
 Birch_3 cost 30 town3 1
 Birch_3 room_Birch 1
 Birch_4 cost 16 town4 1
 Birch_4 room_Birch 1
 Birch_5 cost 23 town5 1
 Birch_5 room_Birch 1
 Birch_6 cost 23 town6 1
 Birch_6 room_Birch 1
 Birch_7 cost 24 town7 1
 Birch_7 room_Birch 1
 Birch_8 cost 23 town8 1
 Birch_8 room_Birch 1
 open_Cedar cost 56 room_Cedar -5
 Cedar_1 cost 21 town1 1
 Cedar_1 room_Cedar 1
 Cedar_2 cost 14 town2 1
 Cedar_2 room_Cedar 1
 Cedar_3 cost 28 town3 1
 Cedar_3 room_Cedar 1
 Cedar_4 cost 15 town4 1
 Cedar_4 room_Cedar 1
 Cedar_5 cost 22 town5 1
 Cedar_5 room_Cedar 1
 Cedar_6 cost 23 town6 1
 Cedar_6 room_Cedar 1
 Cedar_7 cost 23 town7 1
 Cedar_7 room_Cedar 1
 Cedar_8 cost 22 town8 1
 Cedar_8 room_Cedar 1
 open_Elm cost 55 room_Elm -5
 Elm_1 cost 16 town1 1
 Elm_1 room_Elm 1
 Elm_2 cost 17 town2 1
 Elm_2 room_Elm 1
 Elm_3 cost 10 town3 1
 Elm_3 room_Elm 1
 Elm_4 cost 16 town4 1
 Elm_4 room_Elm 1
 Elm_5 cost 23 town5 1
 Elm_5 room_Elm 1
 Elm_6 cost 24 town6 1
 Elm_6 room_Elm 1
 Elm_7 cost 20 town7 1
 Elm_7 room_Elm 1
 Elm_8 cost 14 town8 1
 Elm_8 room_Elm 1
 open_Fir cost 55 room_Fir -5
 Fir_1 cost 19 town1 1
 Fir_1 room_Fir 1
 Fir_2 cost 14 town2 1
 Fir_2 room_Fir 1
 Fir_3 cost 29 town3 1
 Fir_3 room_Fir 1
 Fir_4 cost 21 town4 1
 Fir_4 room_Fir 1
 Fir_5 cost 16 town5 1
 Fir_5 room_Fir 1
 Fir_6 cost 17 town6 1
 Fir_6 room_Fir 1
 Fir_7 cost 19 town7 1
 Fir_7 room_Fir 1
 Fir_8 cost 27 town8 1
 Fir_8 room_Fir 1
 open_Oak cost 59 room_Oak -5
 Oak_1 cost 15 town1 1
 Oak_1 room_Oak 1
 Oak_2 cost 18 town2 1
 Oak_2 room_Oak 1
 Oak_3 cost 25 town3 1
 Oak_3 room_Oak 1
 Oak_4 cost 28 town4 1
 Oak_4 room_Oak 1
 Oak_5 cost 7 town5 1
 Oak_5 room_Oak 1
 Oak_6 cost 7 town6 1
 Oak_6 room_Oak 1
 Oak_7 cost 11 town7 1
 Oak_7 room_Oak 1
 Oak_8 cost 32 town8 1
 Oak_8 room_Oak 1
 last 'MARKER' 'INTEND'
RHS
 rhs town1 1 town2 1
 rhs town3 1 town4 1
 rhs town5 1 town6 1
 rhs town7 1 town8 1
ENDATA
