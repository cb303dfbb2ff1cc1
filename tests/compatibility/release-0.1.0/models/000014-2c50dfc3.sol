Optimal - objective value 0.90000000
      0 v0_x_Delft_Zwolle_sHertogenbosN3                     0                       0
      1 v1_x_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
      2 v2_x_Delft_sHertogenbosN3_Enschede                   1                       0
      3 v3_x_Delft_sHertogenbosN3_Zwolle                     0                       0
      4 v4_x_Zwolle_sHertogenbosN3_Enschede                  0                    0.63
      5 v5_y_Delft_Zwolle_sHertogenbosN3                     0                       0
      6 v6_y_Delft_Zwolle_sHertogenbosN3_2_1                 0                       0
      7 v7_y_Delft_sHertogenbosN3_Enschede                   1                     0.9
      8 v8_y_Delft_sHertogenbosN3_Zwolle                     0                       0
      9 v9_y_Zwolle_sHertogenbosN3_Enschede                  0                       0
